package org.warpline.internal.transform;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;

/**
 * The derivatives of the map p + d(p), row by row, for one thread: central differences, and
 * one-sided ones at the faces of the grid.
 */
public final class Jacobian {
  private final VolumeSource.Rows displacement;
  private final Shape shape;
  private final Affine voxelToWorld;
  private final Affine worldToVoxel;
  private final float perVoxelVolume;

  /** Three planes of d, by z modulo 3, row, component and x. */
  private final float[][][][] planes;

  private final int[] planeZ = {-1, -1, -1};
  private int middleZ = -1;
  private final float[][] ahead;
  private final float[][] behind;

  /** Millimetres per voxel, by the grid's axis, component and x. */
  private final float[][][] derivatives;

  public Jacobian(LazyVolume displacement) {
    this.displacement = displacement.rows();
    this.shape = displacement.grid().shape();
    this.voxelToWorld = displacement.grid().voxelToWorld();
    this.worldToVoxel = voxelToWorld.inverse();
    this.perVoxelVolume = (float) (1 / voxelToWorld.determinant());
    this.planes = new float[3][shape.ny()][3][shape.nx()];
    this.ahead = new float[3][shape.nx()];
    this.behind = new float[3][shape.nx()];
    this.derivatives = new float[3][3][shape.nx()];
  }

  /** The determinant in world space at every voxel: the factor by which the map scales volumes. */
  public static LazyVolume determinant(LazyVolume displacement) {
    return new LazyVolume(
        VolumeHeader.image(displacement.grid(), 1),
        () -> {
          Jacobian gradient = new Jacobian(displacement);
          return (_, y, z, into) -> {
            gradient.moveTo(y, z);
            gradient.determinants(into);
          };
        });
  }

  // Each vector loop has one call site: the JIT would compile it anew for every other one.

  public void moveTo(int y, int z) {
    int front = Math.max(y - 1, 0);
    int back = Math.min(y + 1, shape.ny() - 1);
    int below = Math.max(z - 1, 0);
    int above = Math.min(z + 1, shape.nz() - 1);
    if (z != middleZ) {
      load(below, above);
      middleZ = z;
    }
    float[][] middle = planes[z % 3][y];
    float[][][] high = {ahead, planes[z % 3][back], planes[above % 3][y]};
    float[][][] low = {behind, planes[z % 3][front], planes[below % 3][y]};
    int[] apart = {2, Math.max(1, back - front), Math.max(1, above - below)};
    for (int c = 0; c < 3; c++) {
      shift(middle[c], ahead[c], behind[c]);
    }
    for (int i = 0; i < 9; i++) {
      int axis = i / 3;
      int c = i % 3;
      float identity = (float) voxelToWorld.get(c, axis);
      difference(high[axis][c], low[axis][c], 1f / apart[axis], identity, derivatives[axis][c]);
    }
  }

  /** The determinants in world space along the row. */
  public void determinants(float[] into) {
    Arrays.fill(into, 0, shape.nx(), 0);
    float[][] b = derivatives[1];
    float[][] c = derivatives[2];
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      addTerm(derivatives[0][i], b[j], c[k], b[k], c[j], perVoxelVolume, into);
    }
  }

  /** The deformation gradient in world space at a voxel of the row, as a matrix row by row. */
  public void inWorld(int x, double[] into) {
    for (int c = 0; c < 3; c++) {
      for (int axis = 0; axis < 3; axis++) {
        into[3 * c + axis] =
            derivatives[0][c][x] * worldToVoxel.get(0, axis)
                + derivatives[1][c][x] * worldToVoxel.get(1, axis)
                + derivatives[2][c][x] * worldToVoxel.get(2, axis);
      }
    }
  }

  private void load(int firstZ, int lastZ) {
    for (int z = firstZ; z <= lastZ; z++) {
      for (int row = 0; row < 3 * shape.ny() && planeZ[z % 3] != z; row++) {
        displacement.read(row % 3, row / 3, z, planes[z % 3][row / 3][row % 3]);
      }
      planeZ[z % 3] = z;
    }
  }

  /**
   * The neighbours of each voxel of a row, as copies, since the JIT vectorises only loops that use
   * one index. The row goes on straight beyond its ends, which makes the differences one-sided.
   */
  private static void shift(float[] row, float[] ahead, float[] behind) {
    int last = row.length - 1;
    System.arraycopy(row, 1, ahead, 0, last);
    System.arraycopy(row, 0, behind, 1, last);
    behind[0] = 2 * row[0] - row[Math.min(1, last)];
    ahead[last] = 2 * row[last] - row[Math.max(0, last - 1)];
  }

  private static void difference(
      float[] high, float[] low, float scale, float offset, float[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = (high[i] - low[i]) * scale + offset;
    }
  }

  private static void addTerm(
      float[] a, float[] b, float[] c, float[] d, float[] e, float scale, float[] into) {
    for (int i = 0; i < a.length; i++) {
      into[i] += scale * a[i] * (b[i] * c[i] - d[i] * e[i]);
    }
  }
}
