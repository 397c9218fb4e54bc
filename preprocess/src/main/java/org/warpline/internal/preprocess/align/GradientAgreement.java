package org.warpline.internal.preprocess.align;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.preprocess.align.AffineSimilarity.Level;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/**
 * How far the edges of two images run along each other, whatever their contrasts: near 1 if all do,
 * and 0 by chance. It is the measure of normalised gradient fields, less its chance value, so an
 * edge that the other image does not show neither gains nor loses.
 */
final class GradientAgreement extends AffineSimilarity {
  /** A gradient of this much per voxel counts half: weaker ones are mostly noise. */
  private static final double EDGE = 0.02;

  private final Edges forward;
  private final Edges backward;

  GradientAgreement(Level level) {
    super(level);
    this.forward = new Edges(level.fixed(), level.moving().image());
    this.backward = new Edges(level.moving(), level.fixed().image());
  }

  /** The sum of both images' agreeing fractions, halved. */
  @Override
  double between(Affine toMoving, Affine toFixed) {
    return (forward.agreement(toMoving) + backward.agreement(toFixed)) / 2;
  }

  /** The fraction for the image whose edges are best matched: the part, if one is a part. */
  double ofBetterMatched(Affine map) {
    at(map);
    return Math.max(forward.agreement, backward.agreement);
  }

  /** Of the agreement in that image's brighter tissue, the fraction with opposite gradients. */
  double reversedFraction(Affine map) {
    at(map);
    Edges part = forward.agreement > backward.agreement ? forward : backward;
    double reversed = Math.max(0, part.reversedInBright);
    return reversed / (reversed + Math.max(0, part.alikeInBright) + Double.MIN_NORMAL);
  }

  @Override
  double[] byForward() {
    return forward.halfDerivatives.clone();
  }

  @Override
  double[] byBackward() {
    return backward.halfDerivatives.clone();
  }

  @Override
  double reliability() {
    return 1;
  }

  /** The edges at one image's samples, carried into the other image. */
  private static final class Edges {
    /** Where {@link QuadraticSpline#derivativesAt} puts the second derivatives, row by row. */
    private static final int[] HESSIAN = {3, 6, 7, 6, 4, 8, 7, 8, 5};

    private final SamplePoints samples;
    private final float[] gradients;
    private final double[] weights;
    private final double bright;
    private final QuadraticSpline other;
    private final @Nullable QuadraticSpline otherMask;
    private final float[] found = new float[9];
    private final float[] maskGradient = new float[3];
    private final double[] halfDerivatives = new double[12];
    private double agreement;
    private double alikeInBright;
    private double reversedInBright;

    Edges(SamplePoints samples, Thumbnail otherImage) {
      this.samples = samples;
      this.other = new QuadraticSpline(otherImage.grid().shape(), otherImage.values());
      this.otherMask = SamplePoints.weightsOf(otherImage);
      this.gradients = new float[samples.points().length];
      this.weights = new double[samples.count()];
      this.bright = typicalValue(samples);
      QuadraticSpline own =
          new QuadraticSpline(samples.image().grid().shape(), samples.image().values());
      float[] p = samples.points();
      float[] g = gradients;
      double edges = 1;
      for (int i = 0; i < p.length; i += 3) {
        own.at(p[i], p[i + 1], p[i + 2], g, i);
        double squared = g[i] * g[i] + g[i + 1] * g[i + 1] + g[i + 2] * g[i + 2];
        // Flat samples add next to nothing, and fade out so that they can be skipped.
        weights[i / 3] =
            samples.weights()[i / 3]
                * Fade.step(8 * squared / (EDGE * EDGE) - 1)
                / (squared + EDGE * EDGE);
        edges += weights[i / 3] * squared;
      }
      for (int i = 0; i < weights.length; i++) {
        weights[i] /= edges;
      }
    }

    double agreement(Affine toOther) {
      double[] map = toOther.toArray();
      agreement = 0;
      alikeInBright = 0;
      reversedInBright = 0;
      Arrays.fill(halfDerivatives, 0);
      for (int i = 0; i < weights.length; i++) {
        if (weights[i] > 0) {
          add(map, i);
        }
      }
      return agreement;
    }

    private void add(double[] m, int sample) {
      float[] points = samples.points();
      double px = points[3 * sample];
      double py = points[3 * sample + 1];
      double pz = points[3 * sample + 2];
      float x = (float) (m[0] * px + m[1] * py + m[2] * pz + m[3]);
      float y = (float) (m[4] * px + m[5] * py + m[6] * pz + m[7]);
      float z = (float) (m[8] * px + m[9] * py + m[10] * pz + m[11]);
      double known = otherMask == null ? 1 : otherMask.at(x, y, z, maskGradient, 0);
      if (known == 0) {
        return;
      }
      float[] h = found;
      other.derivativesAt(x, y, z, h);
      // g is the own gradient, and s the other's, pulled back through the map.
      double gx = gradients[3 * sample];
      double gy = gradients[3 * sample + 1];
      double gz = gradients[3 * sample + 2];
      double sx = m[0] * h[0] + m[4] * h[1] + m[8] * h[2];
      double sy = m[1] * h[0] + m[5] * h[1] + m[9] * h[2];
      double sz = m[2] * h[0] + m[6] * h[1] + m[10] * h[2];
      double gg = gx * gx + gy * gy + gz * gz;
      double gs = gx * sx + gy * sy + gz * sz;
      double ss = sx * sx + sy * sy + sz * sz;
      double inverse = 1 / (ss + EDGE * EDGE);
      // (3 cos² - 1) / 2 has the mean 0 over all directions.
      double term = weights[sample] * (3 * gs * gs - gg * ss) * inverse / 2;
      agreement += known * term;
      if (samples.values()[sample] > bright) {
        alikeInBright += gs > 0 ? known * term : 0;
        reversedInBright += gs < 0 ? known * term : 0;
      }
      // a is half the derivative by s, and b = M a.
      double alongG = known * 1.5 * weights[sample] * gs * inverse;
      double alongS = -known * (weights[sample] * gg / 2 + term) * inverse;
      double ax = alongG * gx + alongS * sx;
      double ay = alongG * gy + alongS * sy;
      double az = alongG * gz + alongS * sz;
      double bx = m[0] * ax + m[1] * ay + m[2] * az;
      double by = m[4] * ax + m[5] * ay + m[6] * az;
      double bz = m[8] * ax + m[9] * ay + m[10] * az;
      for (int axis = 0; axis < 3; axis++) {
        double pull =
            h[HESSIAN[3 * axis]] * bx
                + h[HESSIAN[3 * axis + 1]] * by
                + h[HESSIAN[3 * axis + 2]] * bz
                + term / 2 * maskGradient[axis];
        halfDerivatives[4 * axis] += pull * px + h[axis] * ax;
        halfDerivatives[4 * axis + 1] += pull * py + h[axis] * ay;
        halfDerivatives[4 * axis + 2] += pull * pz + h[axis] * az;
        halfDerivatives[4 * axis + 3] += pull;
      }
    }

    /** The mean with each value as its own weight, so that air does not count. */
    private static double typicalValue(SamplePoints samples) {
      double squares = 0;
      double sum = Double.MIN_NORMAL;
      for (int i = 0; i < samples.count(); i++) {
        double weighted = samples.weights()[i] * samples.values()[i];
        squares += weighted * samples.values()[i];
        sum += weighted;
      }
      return squares / sum;
    }
  }
}
