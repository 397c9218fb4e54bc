package org.warpline.internal.preprocess.align;

import org.warpline.internal.core.Affine;

/**
 * A measure of how well an affine map lays two images on each other; higher is better.
 *
 * <p>Samples of each image are carried into the other. So swapping the images inverts the best map,
 * and neither is favoured to grow or shrink. An instance serves one thread.
 */
abstract class AffineSimilarity {
  private final Affine fixedToWorld;
  private final Affine movingToVoxels;

  /** Both images at one blur, and the number of bins that their samples can fill. */
  record Level(SamplePoints fixed, SamplePoints moving, int bins) {}

  /** The value at a map, and its derivatives by the map's twelve numbers. */
  record Linearisation(double value, double[] derivatives) {
    /** To first order, by how much the value rises from one nearby map to another. */
    double change(Affine from, Affine to) {
      double sum = 0;
      for (int i = 0; i < 12; i++) {
        sum += derivatives[i] * (to.get(i / 4, i % 4) - from.get(i / 4, i % 4));
      }
      return sum;
    }
  }

  AffineSimilarity(Level level) {
    this.fixedToWorld = level.fixed.image().grid().voxelToWorld();
    this.movingToVoxels = level.moving.image().grid().voxelToWorld().inverse();
  }

  /** The value for a map from fixed to moving voxels and its inverse. */
  abstract double between(Affine forward, Affine backward);

  /** The derivatives of the last value by the numbers of its forward map. */
  abstract double[] byForward();

  abstract double[] byBackward();

  /** From 0 to 1: whether the map last tried left enough of the images on each other to judge. */
  abstract double reliability();

  /** The value for a map from the fixed world to the moving world: 0 for unrelated images. */
  final double at(Affine map) {
    Affine forward = inVoxels(map);
    return between(forward, forward.inverse());
  }

  final Linearisation linearisedAt(Affine map) {
    double value = at(map);
    Affine inverse = inVoxels(map).inverse();
    double[] derivatives = byForward();
    // The inverse of V changes by -V^-1 dV V^-1.
    double[] throughInverse = pulledBack(byBackward(), inverse, inverse);
    for (int i = 0; i < 12; i++) {
      derivatives[i] -= throughInverse[i];
    }
    return new Linearisation(value, pulledBack(derivatives, movingToVoxels, fixedToWorld));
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
