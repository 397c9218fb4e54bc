package org.warpline.internal.preprocess.align;

import org.warpline.internal.core.Affine;

/** What is minimised to improve one map within one family of motions. */
final class Refinement implements Bfgs.Objective {
  /**
   * A weak spring that holds still what the images leave open, such as the rotation of a sphere.
   */
  private static final double STIFFNESS = 0.05;

  private static final double DIFFERENCE_STEP = 1e-7;

  private final AffineSimilarity similarity;
  private final Motion motion;
  private final Affine ballToMoving;
  private final Affine fixedToBall;

  /** The ball is mapped onto the fixed anatomy by {@code ballToFixed}. */
  Refinement(AffineSimilarity similarity, Motion motion, Affine start, Affine ballToFixed) {
    this.similarity = similarity;
    this.motion = motion;
    this.ballToMoving = start.after(ballToFixed);
    this.fixedToBall = ballToFixed.inverse();
  }

  Affine map(double[] parameters) {
    return ballToMoving.after(motion.at(parameters)).after(fixedToBall);
  }

  @Override
  public Bfgs.Point at(double[] parameters) {
    Affine map = map(parameters);
    AffineSimilarity.Linearisation here = similarity.linearisedAt(map);
    double value = -here.value();
    double[] gradient = new double[parameters.length];
    for (int i = 0; i < parameters.length; i++) {
      // Only the twelve numbers of the map are differenced, in double; the images are not read.
      double[] nudged = parameters.clone();
      nudged[i] += DIFFERENCE_STEP;
      gradient[i] = -here.change(map, map(nudged)) / DIFFERENCE_STEP;
      if (i >= Motion.SHIFTS) {
        value += STIFFNESS * parameters[i] * parameters[i];
        gradient[i] += 2 * STIFFNESS * parameters[i];
      }
    }
    return new Bfgs.Point(parameters, value, gradient);
  }
}
