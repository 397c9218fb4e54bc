package org.warpline.internal.phantom;

import java.util.Random;

/** A plane wave, with its wave vector in radians per millimetre. */
record Wave(double kx, double ky, double kz, double offset) {
  static Wave random(Random random, double wavelengthMm) {
    double[] k = vector(random, 2 * Math.PI / wavelengthMm);
    return new Wave(k[0], k[1], k[2], 2 * Math.PI * random.nextDouble());
  }

  /** A vector of the given length in a random direction. */
  static double[] vector(Random random, double length) {
    double x = random.nextGaussian();
    double y = random.nextGaussian();
    double z = random.nextGaussian();
    double scale = length / Ellipsoid.length(x, y, z);
    return new double[] {scale * x, scale * y, scale * z};
  }

  double phase(double x, double y, double z) {
    return kx * x + ky * y + kz * z + offset;
  }

  /** A random vector of the given length at right angles to the wave's direction. */
  double[] across(Random random, double length) {
    double[] other = vector(random, 1);
    double x = ky * other[2] - kz * other[1];
    double y = kz * other[0] - kx * other[2];
    double z = kx * other[1] - ky * other[0];
    double scale = length / Ellipsoid.length(x, y, z);
    return new double[] {scale * x, scale * y, scale * z};
  }
}
