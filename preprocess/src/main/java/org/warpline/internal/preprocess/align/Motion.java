package org.warpline.internal.preprocess.align;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Rotations;

/**
 * A family of maps of the unit ball, with the identity at zero. The parameters are a shift, a
 * rotation, the logarithm of a scale and a strain; each moves the ball's rim by about its own size.
 */
public enum Motion {
  RIGID(6),
  SIMILARITY(7),
  AFFINE(12);

  /** So many parameters come first and only shift. */
  static final int SHIFTS = 3;

  private final int parameters;

  Motion(int parameters) {
    this.parameters = parameters;
  }

  int parameters() {
    return parameters;
  }

  Affine at(double[] given) {
    double[] p = Arrays.copyOf(given, 12);
    double x = StrictMath.exp(p[6] + p[7]);
    double y = StrictMath.exp(p[6] + p[8]);
    double z = StrictMath.exp(p[6] - p[7] - p[8]);
    // Triangular with a positive diagonal, so no parameters mirror or flatten space.
    Affine strain = new Affine(x, p[9], p[10], p[0], 0, y, p[11], p[1], 0, 0, z, p[2]);
    return Rotations.about(p[3], p[4], p[5]).after(strain);
  }
}
