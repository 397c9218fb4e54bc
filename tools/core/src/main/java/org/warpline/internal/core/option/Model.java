package org.warpline.internal.core.option;

/** The family of maps that is searched. Only the last needs the solver. */
public enum Model {
  RIGID,
  SIMILARITY,
  AFFINE,
  DEFORMABLE
}
