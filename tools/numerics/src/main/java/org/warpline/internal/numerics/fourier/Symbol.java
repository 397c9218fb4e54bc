package org.warpline.internal.numerics.fourier;

/**
 * An isotropic operator on vector fields, by its two eigenvalues at each wave vector k: for the
 * part of a mode across k, which has no divergence, and for the part along k.
 */
@FunctionalInterface
public interface Symbol {
  /** Fills in the eigenvalues for a row of modes, given their |k|^2. */
  void evaluate(float[] squaredWaveNumbers, float[] across, float[] along);
}
