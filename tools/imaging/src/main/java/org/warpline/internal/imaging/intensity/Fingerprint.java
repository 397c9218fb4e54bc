package org.warpline.internal.imaging.intensity;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.RasView;

/** Tells images apart by their grid and a sample of their voxels, without a pass over the file. */
public final class Fingerprint {
  /** Its name in the summary of an image in preprocess.json. */
  public static final String KEY = "fingerprint";

  private static final int LATTICE_POINTS = 100_000;
  private static final double STEPS_PER_MM = 1000;

  private Fingerprint() {}

  public static String of(Volume volume) {
    RasView image = new RasView(volume, 0);
    Shape shape = image.grid().shape();
    ByteBuffer sample = ByteBuffer.allocate(Long.BYTES * 12 + Float.BYTES * (3 + LATTICE_POINTS));
    sample.putInt(shape.nx()).putInt(shape.ny()).putInt(shape.nz());
    for (double entry : image.grid().voxelToWorld().toArray()) {
      sample.putLong(Math.round(entry * STEPS_PER_MM));
    }
    int stride = Survey.strideFor(shape, LATTICE_POINTS);
    for (int z = 0; z < shape.nz(); z += stride) {
      for (int y = 0; y < shape.ny(); y += stride) {
        for (int x = 0; x < shape.nx(); x += stride) {
          sample.putFloat(image.get(x, y, z));
        }
      }
    }
    CRC32 checksum = new CRC32();
    checksum.update(sample.flip());
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }
}
