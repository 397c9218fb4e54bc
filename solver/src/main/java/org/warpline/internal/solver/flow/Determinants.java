package org.warpline.internal.solver.flow;

import java.util.Arrays;
import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.Shape;
import org.warpline.internal.numerics.field.VectorField;
/**
 * The Jacobian determinant of x + u(x) at each grid point.
 *
 * @param central by central differences
 * @param least the least of the eight by one-sided differences. It sees a cell fold between grid
 *     points, which the central one, their mean, can miss.
 */
public record Determinants(Field central, Field least) implements AutoCloseable {
  public static Determinants of(Space space, VectorField displacement) {
    Domain domain = space.domain();
    // columns[2 * axis + side] is the derivative of the map along an axis.
    VectorField[] columns = new VectorField[6];
    Arrays.setAll(columns, _ -> VectorField.of(_ -> new Field(domain)));
    for (int component = 0; component < 3; component++) {
      differences(space, displacement.get(component), component, columns);
    }
    Determinants result =
        new Determinants(Field.constant(domain, 0), Field.constant(domain, Float.MAX_VALUE));
    float[][][] arrays = Arrays.stream(columns).map(VectorField::values).toArray(float[][][]::new);
    float[] sum = result.central.values();
    float[] least = result.least.values();
    domain.forEachRange(
        (from, to) -> {
          for (int corner = 0; corner < 8; corner++) {
            float[][] a = arrays[corner & 1];
            float[][] b = arrays[2 + (corner >> 1 & 1)];
            addCorner(a, b, arrays[4 + (corner >> 2)], sum, least, from, to);
          }
        });
    Arrays.stream(columns).forEach(VectorField::close);
    return result;
  }

  private static void differences(Space space, Field field, int component, VectorField[] columns) {
    float[] padded = space.ghosts().padForDifferences(field);
    CellGrid cells = space.ghosts().cells();
    Shape own = cells.pencil();
    int[] steps = {1, cells.rowStep(), cells.planeStep()};
    space
        .domain()
        .workers()
        .forEach(
            own.nz(),
            (_, z) -> {
              for (int axis = 0; axis < 3; axis++) {
                float[] ahead = columns[2 * axis].get(component).values();
                float[] behind = columns[2 * axis + 1].get(component).values();
                float identity = axis == component ? 1 : 0;
                int step = steps[axis];
                for (int y = 0; y < own.ny(); y++) {
                  int row = (z * own.ny() + y) * own.nx();
                  int at = cells.indexOf(0, y, z);
                  for (int x = 0; x < own.nx(); x++) {
                    float centre = padded[at + x];
                    ahead[row + x] = padded[at + step + x] - centre + identity;
                    behind[row + x] = centre - padded[at - step + x] + identity;
                  }
                }
              }
            });
  }

  private static void addCorner(
      float[][] a, float[][] b, float[][] c, float[] sum, float[] least, int from, int to) {
    float[] ax = a[0];
    float[] ay = a[1];
    float[] az = a[2];
    float[] bx = b[0];
    float[] by = b[1];
    float[] bz = b[2];
    float[] cx = c[0];
    float[] cy = c[1];
    float[] cz = c[2];
    for (int i = from; i < to; i++) {
      float determinant =
          ax[i] * (by[i] * cz[i] - bz[i] * cy[i])
              + ay[i] * (bz[i] * cx[i] - bx[i] * cz[i])
              + az[i] * (bx[i] * cy[i] - by[i] * cx[i]);
      sum[i] += 0.125f * determinant;
      least[i] = Math.min(least[i], determinant);
    }
  }

  @Override
  public void close() {
    central.close();
    least.close();
  }
}
