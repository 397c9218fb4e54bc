package org.warpline.internal.formats.image;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Region;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.Volume;

/** Reads an image's values into a volume, and replaces those that are not finite. */
final class VolumeLoader {
  private static final double BACKGROUND_QUANTILE = 0.01;

  /** Floats are sorted into bins by their sign, exponent and first seven bits. */
  private static final int BIN_SHIFT = 16;

  private final ImageHeader header;
  private final Volume volume;

  /** What each of the first components is multiplied by. */
  private final float[] factors;

  private final DoubleUnaryOperator holeValue;
  private float[] values = new float[0];
  private long nonFinite;

  private VolumeLoader(
      ImageHeader header, Volume volume, float[] factors, DoubleUnaryOperator holeValue) {
    this.header = header;
    this.volume = volume;
    this.factors = factors;
    this.holeValue = holeValue;
  }

  static Volume load(
      ImageHeader header, DoubleUnaryOperator holeValue, Scratch scratch, Progress progress) {
    float[] valueOfCode = codeTable(header.storage().coding());
    if (valueOfCode.length > 0) {
      return filled(
          scratch.coded(header.volume(), valueOfCode),
          volume ->
              header.forEachRun(
                  (component, index, codes, _) -> volume.store(component, index, codes)));
    }
    return filled(
        scratch.volume(header.volume()),
        volume -> new VolumeLoader(header, volume, new float[0], holeValue).readFloats(progress));
  }

  static Volume loadRasVectors(ImageHeader header, Scratch scratch, Progress progress) {
    float mm =
        Float.parseFloat(header.volume().attributes().getOrDefault(ImageHeader.UNIT_MM, "1"));
    if (mm != 1) {
      progress.warn(
          header.file()
              + ": taking its vectors in the unit of its grid, "
              + mm
              + " mm; ITK would leave them unscaled");
    }
    float across = header.volume().field().equals(ImageHeader.LPS_VECTORS) ? -mm : mm;
    float[] factors = {across, across, mm};
    return filled(
        scratch.volume(header.volume().holding(header.components(), ImageHeader.RAS_VECTORS, "mm")),
        volume ->
            new VolumeLoader(header, volume, factors, DoubleUnaryOperator.identity())
                .readFloats(progress));
  }

  /** Frees the volume if the filling fails, since a cohort goes on after a bad file. */
  static Volume filled(Volume volume, Consumer<Volume> filling) {
    try {
      filling.accept(volume);
      return volume;
    } catch (RuntimeException e) {
      volume.close();
      throw e;
    }
  }

  /** Empty for a type that is too wide, or a scaling that overflows. */
  private static float[] codeTable(ValueCoding coding) {
    float[] table = new float[coding.type().bytes() <= Short.BYTES ? coding.codeCount() : 0];
    for (int code = 0; code < table.length; code++) {
      table[code] = (float) coding.valueOfCode(code);
      if (!Float.isFinite(table[code])) {
        return new float[0];
      }
    }
    return table;
  }

  private void readFloats(Progress progress) {
    header.forEachRun(this::take);
    if (nonFinite > 0) {
      fillHoles(progress);
    }
  }

  private void take(int component, long index, ByteBuffer stored, int count) {
    if (values.length < count) {
      values = new float[count];
    }
    header.storage().coding().toFloats(stored, values, count);
    if (component < factors.length && factors[component] != 1) {
      scale(values, count, factors[component]);
    }
    nonFinite += countNonFinite(values, count);
    volume.writeRun(component, index, values, 0, count);
  }

  /** Adding zero turns -0 into 0. */
  private static void scale(float[] values, int count, float factor) {
    for (int i = 0; i < count; i++) {
      values[i] = factor * values[i] + 0f;
    }
  }

  private static int countNonFinite(float[] values, int count) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      // Only an exponent of all ones carries into the sign. Without a branch, this vectorises.
      found += ((Float.floatToRawIntBits(values[i]) & 0x7f800000) + 0x00800000) >>> 31;
    }
    return found;
  }

  private void fillHoles(Progress progress) {
    long finite = volume.shape().voxels() * volume.components() - nonFinite;
    if (finite == 0) {
      throw Failure.badFile(header.file(), "every voxel is NaN or infinite");
    }
    List<Region> slabs = Slabs.of(volume.shape());
    values = new float[slabs.getFirst().voxels()];
    float background =
        (float) holeValue.applyAsDouble(header.holdsVectors() ? 0 : background(slabs, finite));
    for (int component = 0; component < volume.components(); component++) {
      for (Region slab : slabs) {
        volume.read(component, slab, values);
        for (int i = 0; i < slab.voxels(); i++) {
          values[i] = Float.isFinite(values[i]) ? values[i] : background;
        }
        volume.write(component, slab, values);
      }
    }
    progress.warn(
        header.file() + ": " + nonFinite + " values are NaN or infinite; using " + background);
  }

  /** Zero, or the 1st percentile where that is lower, as it is for the air of a CT. */
  private float background(List<Region> slabs, long finite) {
    long[] counts = new long[1 << (Float.SIZE - 1 - BIN_SHIFT)];
    float[] least = new float[counts.length];
    for (int component = 0; component < volume.components(); component++) {
      for (Region slab : slabs) {
        volume.read(component, slab, values);
        for (int i = 0; i < slab.voxels(); i++) {
          if (values[i] < 0 && Float.isFinite(values[i])) {
            int bin = Float.floatToRawIntBits(-values[i]) >> BIN_SHIFT;
            counts[bin]++;
            least[bin] = Math.min(least[bin], values[i]);
          }
        }
      }
    }
    long below = 0;
    for (int bin = counts.length - 1; bin >= 0; bin--) {
      below += counts[bin];
      if (below > BACKGROUND_QUANTILE * finite) {
        return least[bin];
      }
    }
    return 0;
  }
}
