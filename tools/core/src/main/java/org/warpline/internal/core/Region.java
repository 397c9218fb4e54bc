package org.warpline.internal.core;

/** A box of voxels inside a grid, small enough for one array. */
public record Region(int x0, int y0, int z0, int nx, int ny, int nz) {
  /** The whole planes from {@code z0} on. */
  public static Region slab(Shape shape, int z0, int planes) {
    return new Region(0, 0, z0, shape.nx(), shape.ny(), planes);
  }

  public static Region whole(Shape shape) {
    return slab(shape, 0, shape.nz());
  }

  public int voxels() {
    return Math.toIntExact((long) nx * ny * nz);
  }
}
