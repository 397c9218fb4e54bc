package org.warpline.internal.numerics.kernel;

import static org.warpline.internal.numerics.kernel.Kernels.LANES;

import java.util.ArrayList;
import java.util.List;

/**
 * One pass of a decimation-in-frequency FFT, as a table of butterflies. Passes work in place, which
 * keeps a tile in the first-level cache; the last one writes to a second tile, in natural order.
 */
final class FftPass {
  private static final int POINT = 2 * LANES;

  final int radix;
  final int[] inputs;
  final int[] outputs;
  final int inputStep;
  final int outputStep;

  /** Per butterfly, the cosine and sine for its outputs 1 to radix - 1. */
  final float[] twiddles;

  private FftPass(int length, int span, int radix, List<FftPass> earlier) {
    int gap = span / radix;
    boolean last = gap == 1;
    this.radix = radix;
    inputs = new int[length / radix];
    outputs = new int[inputs.length];
    inputStep = gap * POINT;
    outputStep = last ? length / radix * POINT : inputStep;
    twiddles = new float[2 * (radix - 1) * inputs.length];
    for (int butterfly = 0; butterfly < inputs.length; butterfly++) {
      int within = butterfly % gap;
      int first = butterfly / gap * span + within;
      inputs[butterfly] = first * POINT;
      outputs[butterfly] = (last ? digitReversed(first, length, earlier) : first) * POINT;
      for (int output = 1; output < radix; output++) {
        double angle = -2 * Math.PI * within * output / span;
        int at = 2 * ((radix - 1) * butterfly + output - 1);
        twiddles[at] = (float) StrictMath.cos(angle);
        twiddles[at + 1] = (float) StrictMath.sin(angle);
      }
    }
  }

  /** The passes for a length 2^a 3^b 5^c above 1. */
  static FftPass[] plan(int length) {
    List<FftPass> passes = new ArrayList<>();
    int span = length;
    for (int radix : new int[] {5, 3, 4, 2}) {
      for (; span % radix == 0; span /= radix) {
        passes.add(new FftPass(length, span, radix, passes));
      }
    }
    return passes.toArray(FftPass[]::new);
  }

  private static int digitReversed(int position, int length, List<FftPass> passes) {
    int frequency = 0;
    int weight = 1;
    int span = length;
    for (FftPass pass : passes) {
      span /= pass.radix;
      frequency += position / span % pass.radix * weight;
      weight *= pass.radix;
    }
    return frequency;
  }
}
