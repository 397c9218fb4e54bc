package org.warpline.internal.imaging.sample;

/** How a value between voxels is found. Each returns a voxel's own value at its centre. */
public enum Interpolation {
  NEAREST,
  LINEAR,
  /** Catmull-Rom, from 64 voxels. It overshoots at sharp edges. */
  CUBIC
}
