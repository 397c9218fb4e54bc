package org.warpline.internal.numerics.fourier;

/**
 * An isotropic operator on vector fields, by its two eigenvalues at each wave vector k: for the
 * solenoidal part of a mode, across k, and for the irrotational part, along k.
 */
@FunctionalInterface
public interface Symbol {
  /** Fills in the eigenvalues for a row of modes, given their |k|^2. */
  void evaluate(float[] squaredWaveNumbers, float[] solenoidal, float[] irrotational);
}
