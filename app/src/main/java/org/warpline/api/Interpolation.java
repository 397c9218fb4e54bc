package org.warpline.api;

/** How a {@link Mapping} reads an image between its voxels. */
public enum Interpolation {
  /** The nearest voxel. */
  NEAREST,
  /** Trilinear. */
  LINEAR,
  /** Catmull-Rom tricubic: sharper, and it can overshoot. */
  CUBIC
}
