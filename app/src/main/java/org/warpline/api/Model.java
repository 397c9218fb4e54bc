package org.warpline.api;

/** The kind of map to find. All but {@link #DEFORMABLE} skip the solver. */
public enum Model {
  /** A rotation and a translation, as between two scans of one head. */
  RIGID,
  /** Also one factor of scale. */
  SIMILARITY,
  /** Any linear map that does not mirror, and a translation. */
  AFFINE,
  /** An affine map, then a diffeomorphism. */
  DEFORMABLE
}
