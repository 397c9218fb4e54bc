package org.warpline.internal.numerics.kernel;

/** A sparse linear map of tiles: each complex output row is a real mix of two complex rows. */
public final class RowMix {
  final int[] sources;
  final float[] weights;

  public RowMix(int outputs) {
    sources = new int[2 * outputs];
    weights = new float[8 * outputs];
  }

  /** The weights of (re a, im a, re b, im b) in the real and in the imaginary part of an output. */
  public void set(int output, int a, int b, double[] real, double[] imaginary) {
    sources[2 * output] = 2 * a * Kernels.LANES;
    sources[2 * output + 1] = 2 * b * Kernels.LANES;
    for (int i = 0; i < 4; i++) {
      weights[8 * output + i] = (float) real[i];
      weights[8 * output + 4 + i] = (float) imaginary[i];
    }
  }

  int outputs() {
    return sources.length / 2;
  }
}
