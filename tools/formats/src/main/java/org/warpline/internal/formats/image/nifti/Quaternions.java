package org.warpline.internal.formats.image.nifti;

import org.warpline.internal.core.Affine;

/**
 * Rotations as the vector part (b, c, d) of a unit quaternion whose real part a is not negative.
 */
public final class Quaternions {
  /** Below this, a^2 is the rounding of three floats; the value is that of nifti1_io.c. */
  private static final double HALF_TURN_SQUARED = 1e-7;

  private Quaternions() {}

  public static Affine rotation(double[] vector) {
    double squares = squaredLength(vector);
    boolean isHalfTurn = 1 - squares < HALF_TURN_SQUARED;
    double a = isHalfTurn ? 0 : Math.sqrt(1 - squares);
    double twice = isHalfTurn ? 2 / squares : 2;
    // R = I + 2 a [v]x + 2 (v v' - |v|^2 I)
    double[] rows = new double[12];
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      rows[4 * i + i] = 1 - twice * (vector[j] * vector[j] + vector[k] * vector[k]);
      rows[4 * i + j] = twice * (vector[i] * vector[j] - a * vector[k]);
      rows[4 * j + i] = twice * (vector[i] * vector[j] + a * vector[k]);
    }
    return new Affine(rows);
  }

  /** Takes the row of 4 q q' with the largest diagonal, so that nothing small is divided by. */
  public static double[] vectorPart(Affine rotation) {
    double trace = rotation.get(0, 0) + rotation.get(1, 1) + rotation.get(2, 2);
    double[][] products = new double[4][4];
    products[3][3] = 1 + trace;
    int best = 3;
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      products[i][i] = 1 + 2 * rotation.get(i, i) - trace;
      products[i][j] = rotation.get(i, j) + rotation.get(j, i);
      products[j][i] = products[i][j];
      products[i][3] = rotation.get(k, j) - rotation.get(j, k);
      products[3][i] = products[i][3];
      best = products[i][i] > products[best][best] ? i : best;
    }
    double[] q = products[best];
    double norm = Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    double signed = q[3] < 0 ? -norm : norm;
    return new double[] {q[0] / signed + 0.0, q[1] / signed + 0.0, q[2] / signed + 0.0};
  }

  /**
   * Rounds a half turn away from zero. Were it a little short, nibabel would find a real part of
   * the square root of the rounding error, and turn the image by up to 0.03 degrees.
   */
  static double[] asFloats(double[] vector) {
    boolean isHalfTurn = 1 - squaredLength(vector) < HALF_TURN_SQUARED;
    double[] rounded = {(float) vector[0], (float) vector[1], (float) vector[2]};
    for (int i = 0; isHalfTurn && squaredLength(rounded) < 1; i = (i + 1) % 3) {
      rounded[i] += Math.signum(rounded[i]) * Math.ulp((float) rounded[i]);
    }
    return rounded;
  }

  private static double squaredLength(double[] vector) {
    return vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2];
  }
}
