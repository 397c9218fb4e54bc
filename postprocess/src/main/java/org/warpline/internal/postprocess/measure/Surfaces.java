package org.warpline.internal.postprocess.measure;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Volume;

/** The voxels of each label that have a face on another label or on the edge of the grid. */
final class Surfaces {
  private final LabelVolume labels;

  /** Voxel numbers by the label's index, in rising order. */
  private final long[][] voxels;

  private final int[] counts;

  Surfaces(LabelVolume labels) {
    this.labels = labels;
    this.voxels = new long[labels.count()][0];
    this.counts = new int[labels.count()];
    Volume indices = labels.indices();
    Shape shape = indices.shape();
    float[] row = new float[shape.nx()];
    for (int z = 0; z < shape.nz(); z++) {
      for (int y = 0; y < shape.ny(); y++) {
        indices.rows().read(0, y, z, row);
        addRow(indices, row, y, z);
      }
    }
  }

  private void addRow(Volume indices, float[] row, int y, int z) {
    Shape shape = indices.shape();
    boolean outer = y == 0 || z == 0 || y == shape.ny() - 1 || z == shape.nz() - 1;
    for (int x = 0; x < row.length; x++) {
      if (row[x] != 0 && (outer || isExposed(indices, row, x, y, z))) {
        int label = (int) row[x];
        if (counts[label] == voxels[label].length) {
          voxels[label] = Arrays.copyOf(voxels[label], counts[label] + counts[label] / 2 + 16);
        }
        voxels[label][counts[label]++] = indices.index(x, y, z);
      }
    }
  }

  private static boolean isExposed(Volume indices, float[] row, int x, int y, int z) {
    float own = row[x];
    return x == 0
        || x == row.length - 1
        || row[x - 1] != own
        || row[x + 1] != own
        || indices.get(0, x, y - 1, z) != own
        || indices.get(0, x, y + 1, z) != own
        || indices.get(0, x, y, z - 1) != own
        || indices.get(0, x, y, z + 1) != own;
  }

  /** The larger of the two directed 95th percentiles; NaN unless both have the label. */
  static double hausdorff95Mm(Surfaces a, Surfaces b, long id) {
    float[] first = a.pointsMm(id);
    float[] second = b.pointsMm(id);
    if (first.length == 0 || second.length == 0) {
      return Double.NaN;
    }
    return Math.max(percentile95(first, second), percentile95(second, first));
  }

  private static double percentile95(float[] from, float[] to) {
    PointTree tree = new PointTree(to);
    double[] distances = new double[from.length / 3];
    Arrays.setAll(distances, i -> tree.distance(from[3 * i], from[3 * i + 1], from[3 * i + 2]));
    Arrays.sort(distances);
    double rank = 0.95 * (distances.length - 1);
    double below = distances[(int) rank];
    return below + (rank - (int) rank) * (distances[(int) Math.ceil(rank)] - below);
  }

  /** As x, y, z of each, from the first voxel of the grid, where floats are finest. */
  private float[] pointsMm(long id) {
    int label = labels.indexOf(id);
    float[] points = new float[label < 0 ? 0 : 3 * counts[label]];
    Shape shape = labels.grid().shape();
    Affine toWorld = labels.grid().voxelToWorld();
    for (int i = 0; 3 * i < points.length; i++) {
      long row = voxels[label][i] / shape.nx();
      int x = (int) (voxels[label][i] % shape.nx());
      int y = (int) (row % shape.ny());
      int z = (int) (row / shape.ny());
      for (int axis = 0; axis < 3; axis++) {
        points[3 * i + axis] = (float) (toWorld.coordinate(axis, x, y, z) - toWorld.get(axis, 3));
      }
    }
    return points;
  }
}
