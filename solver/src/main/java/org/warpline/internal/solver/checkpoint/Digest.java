package org.warpline.internal.solver.checkpoint;

import java.util.HexFormat;
import java.util.List;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;

/** A checksum of distributed fields that the partition does not change. */
public final class Digest {
  private Digest() {}

  /** 128 bits: the sums, over all points, of two hashes of a value and its place. */
  public static String of(List<Field> fields) {
    Domain domain = fields.getFirst().domain();
    Region own = domain.region();
    Shape whole = domain.shape();
    long[] sums = new long[2];
    for (int number = 0; number < fields.size(); number++) {
      float[] values = fields.get(number).values();
      for (int row = 0; row < own.ny() * own.nz(); row++) {
        long line = ((long) number * whole.nz() + own.z0()) * whole.ny() + row;
        for (int x = 0; x < own.nx(); x++) {
          long place = (line * whole.nx() + own.x0() + x) * 0x9E3779B97F4A7C15L;
          long hash = mixed(place + Float.floatToRawIntBits(values[row * own.nx() + x]));
          sums[0] += hash;
          sums[1] += mixed(hash ^ place);
        }
      }
    }
    long[] all = domain.ranks().sum(sums);
    return HexFormat.of().toHexDigits(all[0]) + HexFormat.of().toHexDigits(all[1]);
  }

  private static long mixed(long value) {
    long bits = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }
}
