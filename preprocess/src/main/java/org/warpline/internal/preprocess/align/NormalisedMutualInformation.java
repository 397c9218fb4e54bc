package org.warpline.internal.preprocess.align;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.statistics.JointHistogram;

/**
 * Normalised mutual information, (H(F) + H(M)) / H(F, M) - 1, as a function of an affine map.
 *
 * <p>SamplePoints of both images go into one histogram. So swapping the images inverts the best
 * map, and neither is favoured to grow or shrink. An instance serves one thread.
 */
final class NormalisedMutualInformation {
  /** A fraction of the samples spread evenly over the bins, so that a small overlap scores low. */
  private static final double UNIFORM_FRACTION = 0.01;

  private final Level level;
  private final ParzenWindow forward;
  private final ParzenWindow backward;
  private final JointHistogram joint;
  private final double[] histogram;
  private final double[] perBin;
  private final Affine fixedToWorld;
  private final Affine movingToVoxels;
  private double[] gradient = new double[12];

  /** Both images at one blur, and the number of bins for each. */
  record Level(SamplePoints fixed, SamplePoints moving, int bins) {}

  NormalisedMutualInformation(Level level) {
    this.level = level;
    this.forward = new ParzenWindow(level.fixed, level.moving.image(), level.bins, level.bins, 1);
    this.backward = new ParzenWindow(level.moving, level.fixed.image(), level.bins, 1, level.bins);
    this.joint = new JointHistogram(level.bins);
    this.histogram = joint.counts();
    this.perBin = new double[histogram.length];
    this.fixedToWorld = level.fixed.image().grid().voxelToWorld();
    this.movingToVoxels = level.moving.image().grid().voxelToWorld().inverse();
  }

  /** The value for a map from the fixed world to the moving world: 0 for unrelated images. */
  double at(Affine map) {
    Affine inVoxels = inVoxels(map);
    int samples = 1 + level.fixed.count() + level.moving.count();
    Arrays.fill(histogram, UNIFORM_FRACTION * samples / histogram.length);
    forward.count(inVoxels, histogram);
    backward.count(inVoxels.inverse(), histogram);
    return joint.normalisedMutualInformation(perBin) - 1;
  }

  /** The same value; {@link #change} then works around this map. */
  double linearisedAt(Affine map) {
    double value = at(map);
    Affine inverse = inVoxels(map).inverse();
    double[] byForward = forward.gradient(perBin);
    // The inverse of V changes by -V^-1 dV V^-1.
    double[] byBackward = pulledBack(backward.gradient(perBin), inverse, inverse);
    for (int i = 0; i < 12; i++) {
      byForward[i] -= byBackward[i];
    }
    gradient = pulledBack(byForward, movingToVoxels, fixedToWorld);
    return value;
  }

  /** Under the map last tried, the fraction of the smaller anatomy that lies on the other. */
  double overlap() {
    return Math.max(forward.overlap(), backward.overlap());
  }

  /** To first order, by how much the value rises from one nearby map to another. */
  double change(Affine from, Affine to) {
    double sum = 0;
    for (int i = 0; i < 12; i++) {
      sum += gradient[i] * (to.get(i / 4, i % 4) - from.get(i / 4, i % 4));
    }
    return sum;
  }

  /** From the derivatives by the numbers of (last X first), those by the numbers of X. */
  private static double[] pulledBack(double[] derivatives, Affine last, Affine first) {
    double[] pulled = new double[12];
    for (int to = 0; to < 12; to++) {
      for (int from = 0; from < 12; from++) {
        double right = to % 4 < 3 ? first.get(to % 4, from % 4) : from % 4 == 3 ? 1 : 0;
        pulled[to] += last.get(from / 4, to / 4) * derivatives[from] * right;
      }
    }
    return pulled;
  }

  private Affine inVoxels(Affine map) {
    return movingToVoxels.after(map).after(fixedToWorld);
  }
}
