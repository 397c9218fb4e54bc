package org.warpline.internal.postprocess.transform;

import java.util.Arrays;
import org.warpline.internal.numerics.Shape;
import org.warpline.internal.volume.Affine;
import org.warpline.internal.volume.VolumeHeader;

/**
 * The derivatives of the map p + d(p), row by row, for one thread: central differences, and
 * one-sided ones at the faces of the grid.
 */
public final class MapGradient {
  private final LazyVolume.Rows displacement;
  private final Shape shape;
  private final Affine voxelToWorld;
  private final Affine worldToVoxel;
  private final float perVoxelVolume;

  /** Three planes of d, by z modulo 3, row, component and x. */
  private final float[][][][] planes;

  private final int[] planeZ = {-1, -1, -1};
  private final float[] ahead;
  private final float[] behind;

  /** Millimetres per voxel, by the grid's axis, component and x. */
  private final float[][][] slopes;

  public MapGradient(LazyVolume displacement) {
    this.displacement = displacement.rows();
    this.shape = displacement.grid().shape();
    this.voxelToWorld = displacement.grid().voxelToWorld();
    this.worldToVoxel = voxelToWorld.inverse();
    this.perVoxelVolume = (float) (1 / voxelToWorld.determinant());
    this.planes = new float[3][shape.ny()][3][shape.nx()];
    this.ahead = new float[shape.nx()];
    this.behind = new float[shape.nx()];
    this.slopes = new float[3][3][shape.nx()];
  }

  /** The determinant in world space at every voxel: the factor by which the map scales volumes. */
  public static LazyVolume determinant(LazyVolume displacement) {
    return new LazyVolume(
        VolumeHeader.image(displacement.grid(), 1),
        () -> {
          MapGradient gradient = new MapGradient(displacement);
          return (_, y, z, into) -> {
            gradient.moveTo(y, z);
            gradient.determinants(into);
          };
        });
  }

  public void moveTo(int y, int z) {
    int front = Math.max(y - 1, 0);
    int back = Math.min(y + 1, shape.ny() - 1);
    int below = Math.max(z - 1, 0);
    int above = Math.min(z + 1, shape.nz() - 1);
    float[][][] lower = plane(below);
    float[][][] middle = plane(z);
    float[][][] upper = plane(above);
    for (int c = 0; c < 3; c++) {
      alongX(middle[y][c], (float) voxelToWorld.get(c, 0), slopes[0][c]);
      difference(
          middle[back][c], middle[front][c], back - front, voxelToWorld.get(c, 1), slopes[1][c]);
      difference(upper[y][c], lower[y][c], above - below, voxelToWorld.get(c, 2), slopes[2][c]);
    }
  }

  /** The determinants in world space along the row. */
  public void determinants(float[] into) {
    Arrays.fill(into, 0, shape.nx(), 0);
    float[][] b = slopes[1];
    float[][] c = slopes[2];
    addTerm(slopes[0][0], b[1], c[2], b[2], c[1], perVoxelVolume, into);
    addTerm(slopes[0][1], b[2], c[0], b[0], c[2], perVoxelVolume, into);
    addTerm(slopes[0][2], b[0], c[1], b[1], c[0], perVoxelVolume, into);
  }

  /** The deformation gradient in world space at a voxel of the row, as a matrix row by row. */
  public void inWorld(int x, double[] into) {
    for (int c = 0; c < 3; c++) {
      for (int axis = 0; axis < 3; axis++) {
        into[3 * c + axis] =
            slopes[0][c][x] * worldToVoxel.get(0, axis)
                + slopes[1][c][x] * worldToVoxel.get(1, axis)
                + slopes[2][c][x] * worldToVoxel.get(2, axis);
      }
    }
  }

  private float[][][] plane(int z) {
    float[][][] plane = planes[z % 3];
    if (planeZ[z % 3] != z) {
      planeZ[z % 3] = z;
      fill(plane, z);
    }
    return plane;
  }

  private void fill(float[][][] plane, int z) {
    for (int y = 0; y < shape.ny(); y++) {
      for (int c = 0; c < 3; c++) {
        displacement.read(c, y, z, plane[y][c]);
      }
    }
  }

  private void alongX(float[] row, float identity, float[] into) {
    int last = row.length - 1;
    // Shifted copies, since the JIT vectorises only loops that use one index.
    System.arraycopy(row, 1, ahead, 0, last);
    System.arraycopy(row, 0, behind, 1, last);
    difference(ahead, behind, 2, identity, into);
    into[0] = row[Math.min(1, last)] - row[0] + identity;
    into[last] = row[last] - row[Math.max(0, last - 1)] + identity;
  }

  private static void difference(
      float[] high, float[] low, int apart, double identity, float[] into) {
    float scale = apart == 2 ? 0.5f : 1;
    float offset = (float) identity;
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
