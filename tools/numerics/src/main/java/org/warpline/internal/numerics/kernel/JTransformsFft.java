package org.warpline.internal.numerics.kernel;

import static org.warpline.internal.numerics.kernel.Kernels.LANES;

import org.jtransforms.fft.FloatFFT_1D;

/** Any length, one line at a time. */
final class JTransformsFft implements LineFft {
  private final int floats;
  private final FloatFFT_1D fft;

  JTransformsFft(int length) {
    floats = 2 * length;
    fft = new FloatFFT_1D(length);
  }

  @Override
  public void transform(float[] from, float[] to, boolean inverse) {
    for (int lane = 0; lane < LANES; lane++) {
      for (int i = 0; i < floats; i++) {
        to[lane * floats + i] = from[i * LANES + lane];
      }
      if (inverse) {
        fft.complexInverse(to, lane * floats, false);
      } else {
        fft.complexForward(to, lane * floats);
      }
      for (int i = 0; i < floats; i++) {
        from[i * LANES + lane] = to[lane * floats + i];
      }
    }
    System.arraycopy(from, 0, to, 0, floats * LANES);
  }
}
