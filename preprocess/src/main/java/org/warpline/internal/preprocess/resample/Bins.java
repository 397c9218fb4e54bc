package org.warpline.internal.preprocess.resample;

import java.util.Arrays;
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
        .after(Affine.translation((1 - bin.nx()) / 2.0, (1 - bin.ny()) / 2.0, (1 - bin.nz()) / 2.0));
  }

  /** Copies {@code count} bins along x, from (x, y, z) on, wherever they lie. */
  void readRow(int x, int y, int z, int count, float[] into, int offset, Workspace workspace) {
    if (bin.voxels() == 1) {
      readVoxels(x, y, z, count, into, offset);
      return;
    }
    int length = count * bin.nx();
    float[] sums = workspace.buffer(0, length);
    float[] row = workspace.buffer(1, length);
    Arrays.fill(sums, 0, length, 0);
    float weight = 1f / bin.voxels();
    for (int k = 0; k < bin.nz(); k++) {
      for (int j = 0; j < bin.ny(); j++) {
        readVoxels(x * bin.nx(), y * bin.ny() + j, z * bin.nz() + k, length, row, 0);
        Block.addScaled(sums, weight, row, length);
      }
    }
    sumRuns(sums, bin.nx(), count, into, offset);
  }

  private static void sumRuns(float[] values, int run, int count, float[] into, int offset) {
    Arrays.fill(into, offset, offset + count, 0);
    for (int k = 0; k < run; k++) {
      for (int i = 0; i < count; i++) {
        into[offset + i] += values[i * run + k];
      }
    }
  }

  private void readVoxels(int x, int y, int z, int count, float[] into, int offset) {
    int first = Math.clamp(x, 0, shape.nx() - 1);
    int inside = Math.clamp(x + count - 1, 0, shape.nx() - 1) - first + 1;
    int start = offset + Math.clamp(first - x, 0, count - 1);
    int rowY = Math.clamp(y, 0, shape.ny() - 1);
    field.readRow(first, rowY, Math.clamp(z, 0, shape.nz() - 1), inside, into, start);
    if (inside < count) {
      Arrays.fill(into, offset, start, into[start]);
      Arrays.fill(into, start + inside, offset + count, into[start + inside - 1]);
    }
  }
}
