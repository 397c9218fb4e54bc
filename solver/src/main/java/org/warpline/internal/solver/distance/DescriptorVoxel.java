package org.warpline.internal.solver.distance;

/**
 * For {@link SelfSimilarity}: the step from one voxel's patch distances P to x, and its derivative
 * both ways.
 */
final class DescriptorVoxel {
  private static final int PAIRS = SelfSimilarity.PAIRS;

  final float[] x = new float[PAIRS];

  /** A change of x, or a derivative by it. */
  final float[] byX = new float[PAIRS];

  /** mean P - min P. */
  float variance;

  private int nearest;
  private float overVariance;

  void normalise(float[][] patches, int i, float floor) {
    float sum = 0;
    nearest = 0;
    for (int k = 0; k < PAIRS; k++) {
      x[k] = patches[k][i];
      sum += x[k];
      nearest = x[k] < x[nearest] ? k : nearest;
    }
    float minimum = x[nearest];
    variance = Math.max(0, sum / PAIRS - minimum);
    overVariance = 1 / (variance + floor);
    for (int k = 0; k < PAIRS; k++) {
      x[k] = (x[k] - minimum) * overVariance;
    }
  }

  void pushForward(float[][] changes, int i) {
    float sum = 0;
    for (int k = 0; k < PAIRS; k++) {
      byX[k] = changes[k][i] - changes[nearest][i];
      sum += byX[k];
    }
    for (int k = 0; k < PAIRS; k++) {
      byX[k] = (byX[k] - x[k] * sum / PAIRS) * overVariance;
    }
  }

  void pullBack(float[][] byPatch, int i) {
    float sum = 0;
    float byVariance = 0;
    for (int k = 0; k < PAIRS; k++) {
      sum += byX[k];
      byVariance += byX[k] * x[k];
    }
    for (int k = 0; k < PAIRS; k++) {
      byPatch[k][i] = (byX[k] - byVariance / PAIRS) * overVariance;
    }
    byPatch[nearest][i] += (byVariance - sum) * overVariance;
  }
}
