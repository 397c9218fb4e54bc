package org.warpline.internal.imaging.resample;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.intensity.Normalisation;
import org.warpline.internal.imaging.sample.RasView;

/**
 * A normalised image averaged over bins of whole voxels, and continued beyond its faces by
 * repeating them. Binning first keeps the cost of a wide Gaussian at one read per voxel.
 */
final class Bins {
  /** Buffers of the workspace that reading uses. */
  static final int BUFFERS = 2;

  private final RasView image;
  private final Normalisation normalisation;
  private final Shape shape;
  private final Shape bin;

  Bins(RasView image, Normalisation normalisation, Shape bin) {
    this.image = image;
    this.normalisation = normalisation;
    this.shape = image.grid().shape();
    this.bin = bin;
  }

  /** From a voxel of the image to the coordinates in which bin centres are whole numbers. */
  Affine fromVoxels() {
    return Affine.scaling(1.0 / bin.nx(), 1.0 / bin.ny(), 1.0 / bin.nz())
        .after(
            Affine.translation((1 - bin.nx()) / 2.0, (1 - bin.ny()) / 2.0, (1 - bin.nz()) / 2.0));
  }

  /**
   * Copies a region of bins, wherever it lies, into one array for each plane.
   *
   * <p>This method runs too seldom for the optimising compiler, so each pass that it calls is
   * compiled alone. Inlined into one method, they take longer to compile than to run.
   */
  void read(Region bins, float[][] into, Workspace workspace) {
    int nx = bins.nx() * bin.nx();
    int ny = bins.ny() * bin.ny();
    boolean binned = bin.voxels() > 1;
    float[] sums = workspace.buffer(0, nx * ny);
    for (int z = 0; z < bins.nz(); z++) {
      float[] voxels = binned ? workspace.buffer(1, nx * ny) : into[z];
      for (int k = 0; k < bin.nz(); k++) {
        int voxelZ = (bins.z0() + z) * bin.nz() + k;
        Region plane = new Region(bins.x0() * bin.nx(), bins.y0() * bin.ny(), voxelZ, nx, ny, 1);
        float[] target = binned && k == 0 ? sums : voxels;
        readPlane(plane, target);
        normalisation.apply(target, nx * ny);
        if (k > 0) {
          Block.addScaled(sums, 1, voxels, nx * ny);
        }
      }
      if (binned) {
        Arrays.fill(into[z], 0, bins.nx() * bins.ny(), 0);
        if (!Tiles.isZero(sums, nx * ny)) {
          average(sums, into[z], bins.nx(), ny);
        }
      }
    }
  }

  private void average(float[] sums, float[] into, int binsPerRow, int rows) {
    int run = bin.nx();
    float weight = 1f / bin.voxels();
    for (int pass = 0; pass < rows * run; pass++) {
      int row = pass / run;
      int from = row * run * binsPerRow + pass % run;
      int to = row / bin.ny() * binsPerRow;
      for (int i = 0; i < binsPerRow; i++) {
        into[to + i] += weight * sums[from + i * run];
      }
    }
  }

  private void readPlane(Region plane, float[] into) {
    int nx = plane.nx();
    int first = Math.clamp(plane.x0(), 0, shape.nx() - 1);
    int inside = Math.clamp(plane.x0() + nx - 1, 0, shape.nx() - 1) - first + 1;
    int before = Math.clamp(first - plane.x0(), 0, nx - 1);
    int z = Math.clamp(plane.z0(), 0, shape.nz() - 1);
    for (int row = 0; row < plane.ny(); row++) {
      int y = Math.clamp(plane.y0() + row, 0, shape.ny() - 1);
      int start = row * nx + before;
      image.readRow(first, y, z, inside, into, start);
      Arrays.fill(into, row * nx, start, into[start]);
      Arrays.fill(into, start + inside, (row + 1) * nx, into[start + inside - 1]);
    }
  }
}
