package org.warpline.internal.preprocess.resample;

import java.util.Arrays;
import org.warpline.internal.numerics.Region;
import org.warpline.internal.numerics.Shape;
import org.warpline.internal.volume.Affine;

/**
 * A field averaged over bins of whole voxels, and continued beyond its faces by repeating them.
 * Binning first keeps the cost of a wide Gaussian at one read per voxel.
 */
final class Bins {
  /** Buffers of the workspace that reading uses. */
  static final int BUFFERS = 2;

  private final Field field;
  private final Shape shape;
  private final Shape bin;

  Bins(Field field, Shape bin) {
    this.field = field;
    this.shape = field.grid().shape();
    this.bin = bin;
  }

  /** From a voxel of the field to the coordinates in which bin centres are whole numbers. */
  Affine fromVoxels() {
    return Affine.scaling(1.0 / bin.nx(), 1.0 / bin.ny(), 1.0 / bin.nz())
        .after(
            Affine.translation((1 - bin.nx()) / 2.0, (1 - bin.ny()) / 2.0, (1 - bin.nz()) / 2.0));
  }

  /**
   * Copies one plane of a region of bins, wherever it lies. Every pass is over a whole plane: short
   * loops nested in one method take the optimising compiler longer than the whole stage runs.
   */
  void readPlane(Region bins, int z, float[] into, Workspace workspace) {
    int x0 = bins.x0() * bin.nx();
    int y0 = bins.y0() * bin.ny();
    int nx = bins.nx() * bin.nx();
    int ny = bins.ny() * bin.ny();
    if (bin.voxels() == 1) {
      readVoxels(new Region(x0, y0, z, nx, ny, 1), into);
      return;
    }
    float[] sums = workspace.buffer(0, nx * ny);
    float[] plane = workspace.buffer(1, nx * ny);
    Arrays.fill(sums, 0, nx * ny, 0);
    for (int k = 0; k < bin.nz(); k++) {
      readVoxels(new Region(x0, y0, z * bin.nz() + k, nx, ny, 1), plane);
      Block.addScaled(sums, 1f / bin.voxels(), plane, nx * ny);
    }
    Arrays.fill(into, 0, bins.nx() * bins.ny(), 0);
    if (!Tiles.isZero(sums, nx * ny)) {
      for (int row = 0; row < ny; row++) {
        addRuns(sums, row * nx, into, row / bin.ny() * bins.nx(), bins.nx());
      }
    }
  }

  private void addRuns(float[] voxels, int start, float[] into, int offset, int count) {
    int run = bin.nx();
    for (int k = 0; k < run; k++) {
      for (int i = 0; i < count; i++) {
        into[offset + i] += voxels[start + i * run + k];
      }
    }
  }

  private void readVoxels(Region plane, float[] into) {
    int nx = plane.nx();
    int first = Math.clamp(plane.x0(), 0, shape.nx() - 1);
    int inside = Math.clamp(plane.x0() + nx - 1, 0, shape.nx() - 1) - first + 1;
    int before = Math.clamp(first - plane.x0(), 0, nx - 1);
    int z = Math.clamp(plane.z0(), 0, shape.nz() - 1);
    for (int row = 0; row < plane.ny(); row++) {
      int y = Math.clamp(plane.y0() + row, 0, shape.ny() - 1);
      field.readRow(first, y, z, inside, into, row * nx + before);
    }
    if (inside < nx) {
      for (int row = 0; row < plane.ny(); row++) {
        int start = row * nx + before;
        Arrays.fill(into, row * nx, start, into[start]);
        Arrays.fill(into, start + inside, (row + 1) * nx, into[start + inside - 1]);
      }
    }
    field.normalise(into, plane.voxels());
  }
}
