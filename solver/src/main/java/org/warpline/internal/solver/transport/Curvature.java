package org.warpline.internal.solver.transport;

/** Which Hessian is wanted. Each costs more memory than the one before. */
public enum Curvature {
  NONE,
  GAUSS_NEWTON,
  FULL
}
