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
 * @param least the least value near each point when u is read by Catmull-Rom interpolation, as it
 *     is for the warp. It is searched for only where the map is tight or bends hard.
 */
public record PencilDeterminants(Field central, Field least) implements AutoCloseable {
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
    float[] leasts = least.values();
    int nx = cells.pencil().nx();
    int row = cells.rowStep();
    int plane = cells.planeStep();
    int first = cells.indexOf(0, y, z);
    int out = (z * cells.pencil().ny() + y) * nx - first;
    for (int i = first; i < first + nx; i++) {
      float ux = 1 + slope(u, i, 1);
      float vx = slope(v, i, 1);
      float wx = slope(w, i, 1);
      float uy = slope(u, i, row);
      float vy = 1 + slope(v, i, row);
      float wy = slope(w, i, row);
      float uz = slope(u, i, plane);
      float vz = slope(v, i, plane);
      float wz = 1 + slope(w, i, plane);
      float ofUx = vy * wz - wy * vz;
      float ofVx = wy * uz - uy * wz;
      float ofWx = uy * vz - vy * uz;
      float determinant = ux * ofUx + vx * ofVx + wx * ofWx;
      float doubt =
          doubt(padded, i, 1, ofUx, ofVx, ofWx)
              + doubt(padded, i, row, vz * wx - wz * vx, wz * ux - uz * wx, uz * vx - vz * ux)
              + doubt(padded, i, plane, vx * wy - wx * vy, wx * uy - ux * wy, ux * vy - vx * uy);
      centrals[out + i] = determinant;
      leasts[out + i] = determinant - doubt;
    }
    for (int i = first; i < first + nx; i++) {
      leasts[out + i] = leasts[out + i] >= SAFE ? centrals[out + i] : inside.leastAround(i);
    }
  }

  private static float slope(float[] f, int i, int step) {
    return 0.5f * (f[i + step] - f[i - step]);
  }

  /**
   * Twice what one column can change the determinant inside the voxel, given its cofactors. A third
   * of a voxel away, the spline's slope is off by a third of the second and third differences.
   */
  private static float doubt(float[][] map, int i, int step, float ofU, float ofV, float ofW) {
    float[] u = map[0];
    float[] v = map[1];
    float[] w = map[2];
    float second = ofU * bend(u, i, step) + ofV * bend(v, i, step) + ofW * bend(w, i, step);
    float third = ofU * twist(u, i, step) + ofV * twist(v, i, step) + ofW * twist(w, i, step);
    return 2f / 3 * (Math.abs(second) + Math.abs(third));
  }

  private static float bend(float[] f, int i, int step) {
    return f[i + step] + f[i - step] - 2 * f[i];
  }

  private static float twist(float[] f, int i, int step) {
    return slope(f, i, 2 * step) - 2 * slope(f, i, step);
  }

  @Override
  public void close() {
    central.close();
    least.close();
  }
}
