package org.warpline.internal.solver.grid;

/**
 * How the transport equations are solved.
 *
 * @param timeSteps semi-Lagrangian steps in unit time
 */
public record Discretisation(int timeSteps, Derivatives derivatives) {
  /** How gradients and divergences are taken. */
  public enum Derivatives {
    SPECTRAL,
    DIFFERENCES
  }
}
