package org.warpline.internal.phantom;

/** A solid with its centre and half axes in millimetres. */
record Ellipsoid(double cx, double cy, double cz, double rx, double ry, double rz) {
  /** About how far below the surface a point lies; negative outside, and exact in sign. */
  double depthMm(double x, double y, double z) {
    double u = (x - cx) / rx;
    double v = (y - cy) / ry;
    double w = (z - cz) / rz;
    double radius = length(u, v, w);
    double slope = length(u / rx, v / ry, w / rz);
    return slope == 0 ? Math.min(rx, Math.min(ry, rz)) : radius * (1 - radius) / slope;
  }

  Ellipsoid scaled(double factor) {
    return new Ellipsoid(cx, cy, cz, factor * rx, factor * ry, factor * rz);
  }

  static double length(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** The depth in two solids together, with the crease between them filled over a width. */
  static double union(double firstMm, double secondMm, double widthMm) {
    double overlap = Math.max(0, widthMm - Math.abs(firstMm - secondMm));
    return Math.max(firstMm, secondMm) + overlap * overlap / (4 * widthMm);
  }

  /** The depth in what two solids share, with its edge rounded over a width. */
  static double intersection(double firstMm, double secondMm, double widthMm) {
    return -union(-firstMm, -secondMm, widthMm);
  }
}
