package org.warpline.internal.imaging.resample;

/**
 * Decisions that the rounding of a file does not sway. Real images sit exactly on round thresholds:
 * a length of 96 voxels, a value of a tenth of 250. The same image, saved with another matrix or
 * scale, sits a rounding error to either side, and must count as on the threshold too.
 */
public final class Rounding {
  /** The floats of a header misplace the far end of 2,000 voxels by a tenth of this. */
  private static final double VOXELS = 1e-3;

  /** A value that was scaled to 16 bits and back is off by a sixth of this, of its range. */
  private static final double RELATIVE = 1e-4;

  private Rounding() {}

  public static int floor(double voxels) {
    return (int) Math.floor(voxels + VOXELS);
  }

  public static int ceil(double voxels) {
    return (int) Math.ceil(voxels - VOXELS);
  }

  /** Whether a value is above a threshold of 0 or more, and not on it. */
  public static boolean exceeds(double value, double threshold) {
    return value > threshold * (1 + RELATIVE);
  }
}
