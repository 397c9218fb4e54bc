package org.warpline.internal.numerics.kernel;

/** A complex FFT of every line of a tile. It holds no state, so threads can share it. */
public interface LineFft {
  /** Transforms without scaling. {@code from} is overwritten with scratch values. */
  void transform(float[] from, float[] to, boolean inverse);
}
