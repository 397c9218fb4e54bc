package org.warpline.internal.solver.objective;

import java.util.List;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.grid.Space;

/**
 * J(v) = the channels' distances at time 1 + the regulariser.
 *
 * @param curvature the second derivatives that an iterate must be able to apply
 */
public record Objective(
    Space space, List<Channel> channels, Regulariser regulariser, Curvature curvature) {
  /** Which Hessian is wanted. Each costs more memory than the one before. */
  public enum Curvature {
    NONE,
    GAUSS_NEWTON,
    FULL
  }

  /** Solves the state equation. The iterate takes the velocity over. */
  public Iterate at(VectorSpectrum velocity) {
    return new Iterate(this, velocity);
  }
}
