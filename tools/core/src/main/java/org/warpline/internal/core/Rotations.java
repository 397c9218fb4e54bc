package org.warpline.internal.core;

/** Turns about the origin. */
public final class Rotations {
  private Rotations() {}

  /** The right-handed turn about a vector, by its length in radians (Rodrigues' formula). */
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

  /** The turn nearest to the linear part of a map that does not mirror: its polar factor. */
  public static Affine nearest(Affine map) {
    Affine turn = map;
    // Newton's iteration R <- (R + R^-T) / 2 halves a stretch at worst, then converges fast.
    double change = 1;
    for (int iteration = 0; iteration < 100 && change > 1e-9; iteration++) {
      Affine inverse = turn.inverse();
      change = 0;
      double[] rows = new double[12];
      for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
          rows[4 * row + column] = (turn.get(row, column) + inverse.get(column, row)) / 2;
          change += Math.abs(rows[4 * row + column] - turn.get(row, column));
        }
      }
      turn = new Affine(rows);
    }
    return turn;
  }

  /** By how much a turn turns, from 0 to pi. */
  public static double angleRadians(Affine turn) {
    double trace = turn.get(0, 0) + turn.get(1, 1) + turn.get(2, 2);
    return StrictMath.acos(Math.clamp((trace - 1) / 2, -1, 1));
  }
}
