package org.warpline.internal.transform;

/** A map at one point at a time, for one thread. */
@FunctionalInterface
interface Probe {
  void at(double x, double y, double z, double[] into);

  /** Replaces the first {@code count} points by their images. */
  default void map(double[] x, double[] y, double[] z, int count) {
    double[] image = new double[3];
    for (int i = 0; i < count; i++) {
      at(x[i], y[i], z[i], image);
      x[i] = image[0];
      y[i] = image[1];
      z[i] = image[2];
    }
  }
}
