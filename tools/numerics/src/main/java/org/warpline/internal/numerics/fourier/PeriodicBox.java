package org.warpline.internal.numerics.fourier;

/**
 * The side lengths of the periodic box. Its volume is always that of [0, 2 pi)^3, so a weight means
 * the same for a mouse as for a human, and its proportions are the image's, so that smoothness is
 * isotropic in the world.
 */
public record PeriodicBox(double x, double y, double z) {
  public static final double VOLUME = 8 * Math.PI * Math.PI * Math.PI;

  /** From side lengths in any unit. */
  public static PeriodicBox proportionalTo(double x, double y, double z) {
    double scale = 2 * Math.PI / StrictMath.cbrt(x * y * z);
    return new PeriodicBox(x * scale, y * scale, z * scale);
  }

  public double side(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }
}
