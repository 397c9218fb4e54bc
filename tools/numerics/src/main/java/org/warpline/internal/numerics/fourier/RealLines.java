package org.warpline.internal.numerics.fourier;

import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.numerics.kernel.LineFft;
import org.warpline.internal.numerics.kernel.RowMix;

/**
 * The FFT of real lines. An even line becomes a complex one of half its length. Two lines never
 * share a transform: their rounding would then depend on which lines a rank has.
 */
final class RealLines {
  private static final double[] NOTHING = new double[4];
  private static final double[] REAL_A = {1, 0, 0, 0};
  private static final double[] IMAGINARY_A = {0, 1, 0, 0};
  private static final double[] REAL_B = {0, 0, 1, 0};

  private final int length;
  private final int half;
  private final boolean even;
  private final LineFft fft;
  private final RowMix toModes;
  private final RowMix fromModes;
  private final RowMix fromDifferentiatedModes;
  private final RowMix widen;
  private final RowMix narrow;

  RealLines(Kernels kernels, int length) {
    this.length = length;
    half = length / 2;
    even = length % 2 == 0;
    fft = kernels.lineFft(even ? half : length);
    toModes = toModes();
    fromModes = fromModes(false);
    fromDifferentiatedModes = fromModes(true);
    widen = new RowMix(length);
    narrow = new RowMix(half + 1);
    for (int j = 0; j < length; j++) {
      widen.set(j, j / 2, j / 2, j % 2 == 0 ? REAL_A : IMAGINARY_A, NOTHING);
      if (j % 2 == 0) {
        narrow.set(j / 2, j, Math.min(j + 1, length - 1), REAL_A, REAL_B);
      }
    }
  }

  /** From real rows to the modes 0 to length / 2. */
  void forward(Tile tile, float scale) {
    if (!even) {
      tile.clearRow(length);
      tile.mix(widen, 1);
    }
    tile.transform(fft, false);
    tile.mix(toModes, scale);
  }

  void inverse(Tile tile, float scale) {
    inverse(tile, fromModes, scale);
  }

  /** Replaces real rows with their derivative per point. The Nyquist mode has none. */
  void differentiate(Tile tile) {
    forward(tile, 1f / length);
    inverse(tile, fromDifferentiatedModes, 1);
  }

  private void inverse(Tile tile, RowMix mix, float scale) {
    tile.mix(mix, scale);
    tile.transform(fft, true);
    if (!even) {
      tile.mix(narrow, 1);
    }
  }

  /** X[k] = (1 - iw)/2 Z[k] + (1 + iw)/2 conj Z[h - k], with w = exp(-2 pi i k / n). */
  private RowMix toModes() {
    RowMix mix = new RowMix(half + 1);
    for (int k = 0; k <= half; k++) {
      if (even) {
        double c = StrictMath.cos(angle(k)) / 2;
        double s = StrictMath.sin(angle(k)) / 2;
        double[] real = {0.5 - s, c, 0.5 + s, c};
        double[] imaginary = {-c, 0.5 - s, c, -0.5 - s};
        mix.set(k, k % half, (half - k) % half, real, imaginary);
      } else {
        mix.set(k, k, k, REAL_A, IMAGINARY_A);
      }
    }
    return mix;
  }

  /** Z[k] = (1 + i conj w) X[k] + (1 - i conj w) conj X[h - k]; an odd line is just mirrored. */
  private RowMix fromModes(boolean differentiate) {
    int outputs = even ? half : length;
    RowMix mix = new RowMix(outputs);
    for (int k = 0; k < outputs; k++) {
      int a = Math.min(k, length - k);
      int b = even ? half - k : a;
      double c = StrictMath.cos(angle(k));
      double s = StrictMath.sin(angle(k));
      double[] real = even ? new double[] {1 - s, -c, 1 + s, -c} : REAL_A.clone();
      double[] imaginary =
          even ? new double[] {c, 1 - s, -c, -1 - s} : new double[] {0, k == a ? 1 : -1, 0, 0};
      for (double[] weights : new double[][] {real, imaginary}) {
        readMode(weights, 0, a, differentiate);
        readMode(weights, 2, b, differentiate);
      }
      mix.set(k, a, b, real, imaginary);
    }
    return mix;
  }

  /** Adapts the weights of a mode: modes 0 and Nyquist are real, and a derivative is ik X. */
  private void readMode(double[] weights, int at, int mode, boolean differentiate) {
    boolean real = mode == 0 || 2 * mode == length;
    if (differentiate) {
      double k = real ? 0 : angle(mode);
      double ofReal = weights[at];
      weights[at] = k * weights[at + 1];
      weights[at + 1] = -k * ofReal;
    } else if (real) {
      weights[at + 1] = 0;
    }
  }

  private double angle(int mode) {
    return 2 * Math.PI * mode / length;
  }
}
