package org.warpline.internal.solver.map;

import java.util.Arrays;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.solver.grid.Space;

/**
 * The Jacobian determinant of x + u(x).
 *
 * @param central at each grid point, by central differences
 * @param minimum the least value near each point when u is read by Catmull-Rom interpolation, as it
 *     is for the warp. It is searched for only where the map is tight or strongly curved.
 */
public record PencilDeterminants(Field central, Field minimum) implements AutoCloseable {
  /** Where a first-order bound on the determinant in a voxel is above this, no fold is near. */
  private static final float SAFE = 0.2f;

  public static PencilDeterminants of(Space space, VectorField displacement) {
    Domain domain = space.domain();
    float[][] padded = new float[3][];
    Arrays.setAll(padded, axis -> space.ghosts().padForDifferences(displacement.get(axis), axis));
    CellGrid cells = space.ghosts().cells();
    PencilDeterminants result = new PencilDeterminants(new Field(domain), new Field(domain));
    domain
        .workers()
        .forEach(
            cells.pencil().nz(),
            (_, z) -> {
              VoxelJacobian inside = new VoxelJacobian(padded, cells);
              for (int y = 0; y < cells.pencil().ny(); y++) {
                result.fillRow(padded, cells, y, z, inside);
              }
            });
    return result;
  }

  private void fillRow(float[][] padded, CellGrid cells, int y, int z, VoxelJacobian inside) {
    float[] u = padded[0];
    float[] v = padded[1];
    float[] w = padded[2];
    float[] centrals = central.values();
    float[] minima = minimum.values();
    int nx = cells.pencil().nx();
    int row = cells.rowStep();
    int plane = cells.planeStep();
    int first = cells.indexOf(0, y, z);
    int out = (z * cells.pencil().ny() + y) * nx - first;
    for (int i = first; i < first + nx; i++) {
      float ux = 1 + firstDifference(u, i, 1);
      float vx = firstDifference(v, i, 1);
      float wx = firstDifference(w, i, 1);
      float uy = firstDifference(u, i, row);
      float vy = 1 + firstDifference(v, i, row);
      float wy = firstDifference(w, i, row);
      float uz = firstDifference(u, i, plane);
      float vz = firstDifference(v, i, plane);
      float wz = 1 + firstDifference(w, i, plane);
      float ofUx = vy * wz - wy * vz;
      float ofVx = wy * uz - uy * wz;
      float ofWx = uy * vz - vy * uz;
      float determinant = ux * ofUx + vx * ofVx + wx * ofWx;
      float errorBound =
          errorBound(padded, i, 1, ofUx, ofVx, ofWx)
              + errorBound(padded, i, row, vz * wx - wz * vx, wz * ux - uz * wx, uz * vx - vz * ux)
              + errorBound(
                  padded, i, plane, vx * wy - wx * vy, wx * uy - ux * wy, ux * vy - vx * uy);
      centrals[out + i] = determinant;
      minima[out + i] = determinant - errorBound;
    }
    for (int i = first; i < first + nx; i++) {
      minima[out + i] = minima[out + i] >= SAFE ? centrals[out + i] : inside.minimumAround(i);
    }
  }

  private static float firstDifference(float[] f, int i, int step) {
    return 0.5f * (f[i + step] - f[i - step]);
  }

  /**
   * Twice what one column can change the determinant inside the voxel, given its cofactors. A third
   * of a voxel away, the spline's slope is off by a third of the second and third differences.
   */
  private static float errorBound(float[][] map, int i, int step, float ofU, float ofV, float ofW) {
    float[] u = map[0];
    float[] v = map[1];
    float[] w = map[2];
    float second =
        ofU * secondDifference(u, i, step)
            + ofV * secondDifference(v, i, step)
            + ofW * secondDifference(w, i, step);
    float third =
        ofU * thirdDifference(u, i, step)
            + ofV * thirdDifference(v, i, step)
            + ofW * thirdDifference(w, i, step);
    return 2f / 3 * (Math.abs(second) + Math.abs(third));
  }

  private static float secondDifference(float[] f, int i, int step) {
    return f[i + step] + f[i - step] - 2 * f[i];
  }

  private static float thirdDifference(float[] f, int i, int step) {
    return firstDifference(f, i, 2 * step) - 2 * firstDifference(f, i, step);
  }

  @Override
  public void close() {
    central.close();
    minimum.close();
  }
}
