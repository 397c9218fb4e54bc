package org.warpline.internal.core;

/** Rotations about the origin. */
public final class Rotations {
  private Rotations() {}

  /** The right-handed rotation about a vector, by its length in radians (Rodrigues' formula). */
  public static Affine about(double... vector) {
    double x = vector[0];
    double y = vector[1];
    double z = vector[2];
    double angle = Math.sqrt(x * x + y * y + z * z);
    if (angle == 0) {
      return Affine.IDENTITY;
    }
    double cosine = StrictMath.cos(angle);
    double s = StrictMath.sin(angle) / angle;
    double half = StrictMath.sin(angle / 2) / angle;
    double c = 2 * half * half;
    double[][] cross = {{0, -z, y}, {z, 0, -x}, {-y, x, 0}};
    double[] rows = new double[12];
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        rows[4 * row + column] = s * cross[row][column] + c * vector[row] * vector[column];
      }
      rows[5 * row] += cosine;
    }
    return new Affine(rows);
  }

  /** The rotation nearest to the linear part of a map that does not mirror: its polar factor. */
  public static Affine nearest(Affine map) {
    Affine rotation = map;
    // Newton's iteration R <- (R + R^-T) / 2 halves a stretch at worst, then converges fast.
    double change = 1;
    for (int iteration = 0; iteration < 100 && change > 1e-9; iteration++) {
      Affine inverse = rotation.inverse();
      change = 0;
      double[] rows = new double[12];
      for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
          rows[4 * row + column] = (rotation.get(row, column) + inverse.get(column, row)) / 2;
          change += Math.abs(rows[4 * row + column] - rotation.get(row, column));
        }
      }
      rotation = new Affine(rows);
    }
    return rotation;
  }

  /** The angle of a rotation, from 0 to pi. */
  public static double angleRadians(Affine rotation) {
    double trace = rotation.get(0, 0) + rotation.get(1, 1) + rotation.get(2, 2);
    return StrictMath.acos(Math.clamp((trace - 1) / 2, -1, 1));
  }
}
