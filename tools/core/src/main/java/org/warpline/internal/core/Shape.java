package org.warpline.internal.core;

/** The size of a grid. In every array and file x runs fastest and z slowest. */
public record Shape(int nx, int ny, int nz) {
  public long voxels() {
    return (long) nx * ny * nz;
  }

  /** The length along axis 0, 1 or 2. */
  public int along(int axis) {
    return axis == 0 ? nx : axis == 1 ? ny : nz;
  }

  @Override
  public String toString() {
    return nx + "x" + ny + "x" + nz;
  }
}
