package org.warpline.internal.postprocess.cohort.field;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.VolumeSource;

/**
 * An image's grid, its voxels joined into cells until few enough remain. It depends on that grid
 * alone, so all samples of a cohort share the reference's.
 *
 * @param cell the voxels in a cell along each axis
 */
public record AnalysisGrid(Grid fine, Shape cell) {
  private static final long MAX_CELLS = 2_500_000;

  /** Axes whose spacing is within this factor of the finest are coarsened together. */
  private static final double ALIKE = 1.3;

  /** Volumes that are computed as they are read are quickest on planes in their order. */
  private static final int LAYERS_IN_A_TASK = 8;

  public static AnalysisGrid of(Grid fine) {
    AnalysisGrid found = new AnalysisGrid(fine, new Shape(1, 1, 1));
    while (found.shape().voxels() > MAX_CELLS) {
      Grid grid = found.grid();
      double finestMm = Math.min(grid.spacingMm(0), Math.min(grid.spacingMm(1), grid.spacingMm(2)));
      int[] cell = new int[3];
      for (int axis = 0; axis < 3; axis++) {
        cell[axis] = found.cell.along(axis) + (grid.spacingMm(axis) <= ALIKE * finestMm ? 1 : 0);
      }
      found = new AnalysisGrid(fine, new Shape(cell[0], cell[1], cell[2]));
    }
    return found;
  }

  public Shape shape() {
    return new Shape(
        Math.ceilDiv(fine.shape().nx(), cell.nx()),
        Math.ceilDiv(fine.shape().ny(), cell.ny()),
        Math.ceilDiv(fine.shape().nz(), cell.nz()));
  }

  public int cells() {
    return Math.toIntExact(shape().voxels());
  }

  /** The centres of the cells. */
  public Grid grid() {
    return new Grid(shape(), fine.voxelToWorld().after(cellToVoxel()));
  }

  private Affine cellToVoxel() {
    return Affine.translation((cell.nx() - 1) / 2.0, (cell.ny() - 1) / 2.0, (cell.nz() - 1) / 2.0)
        .after(Affine.scaling(cell.nx(), cell.ny(), cell.nz()));
  }

  /** The x, y and z of a cell, from its place in an array. */
  public int[] position(int index) {
    Shape shape = shape();
    int row = index / shape.nx();
    return new int[] {index % shape.nx(), row % shape.ny(), row / shape.ny()};
  }

  /** The centre of a cell in RAS millimetres. */
  public double[] centreMm(int index) {
    int[] position = position(index);
    return grid().voxelToWorld().apply(position[0], position[1], position[2]);
  }

  /** The mean of a volume on the fine grid over each cell. Each plane is read once. */
  public float[] means(VolumeSource source, Workers workers) {
    float[] means = new float[cells()];
    int layers = shape().nz();
    workers.forEach(
        Math.ceilDiv(layers, LAYERS_IN_A_TASK),
        (worker, task) -> {
          int end = Math.min(layers, (task + 1) * LAYERS_IN_A_TASK);
          for (int layer = task * LAYERS_IN_A_TASK; layer < end; layer++) {
            average(source, layer, means);
          }
        });
    return means;
  }

  private void average(VolumeSource source, int layer, float[] means) {
    Shape voxels = fine.shape();
    Shape shape = shape();
    float[] plane = new float[voxels.nx() * voxels.ny()];
    int[] column = new int[voxels.nx()];
    Arrays.setAll(column, x -> x / cell.nx());
    int depth = covered(2, layer);
    for (int z = layer * cell.nz(); z < layer * cell.nz() + depth; z++) {
      source.read(0, Region.slab(voxels, z, 1), plane);
      for (int y = 0; y < voxels.ny(); y++) {
        int row = (layer * shape.ny() + y / cell.ny()) * shape.nx();
        for (int x = 0; x < column.length; x++) {
          means[row + column[x]] += plane[y * column.length + x];
        }
      }
    }
    for (int y = 0; y < shape.ny(); y++) {
      int section = depth * covered(1, y);
      for (int x = 0; x < shape.nx(); x++) {
        means[(layer * shape.ny() + y) * shape.nx() + x] /= section * covered(0, x);
      }
    }
  }

  /** The voxels that a cell has along an axis: fewer at the far edge. */
  private int covered(int axis, int index) {
    return Math.min(cell.along(axis), fine.shape().along(axis) - index * cell.along(axis));
  }
}
