package org.warpline.internal.solver.grid;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.kernel.CellGrid;

/** Sums and extremes over a point's neighbours, up to two voxels away. Each makes a new field. */
public record Stencils(Space space) {
  /** What {@link #sum} takes for one voxel along an axis. Offsets add up. */
  public int offset(int axis) {
    return space.ghosts().cells().step(axis);
  }

  /** f(x + first) + weight f(x + second). */
  public Field sum(Field field, int first, float weight, int second) {
    return byRows(
        field,
        (f, at, out, row, count) -> {
          for (int i = 0; i < count; i++) {
            out[row + i] = f[at + first + i] + weight * f[at + second + i];
          }
        });
  }

  /** f(x + offset). */
  public Field shifted(Field field, int offset) {
    return byRows(
        field, (f, at, out, row, count) -> System.arraycopy(f, at + offset, out, row, count));
  }

  /** The mean over 3 x 3 x 3 voxels. */
  public Field boxMean(Field field) {
    int y = offset(1);
    int z = offset(2);
    return byRows(
        field,
        (f, at, out, row, count) -> {
          float before = planeSum(f, at - 1, y, z);
          float here = planeSum(f, at, y, z);
          for (int i = 0; i < count; i++) {
            float after = planeSum(f, at + i + 1, y, z);
            out[row + i] = (before + here + after) * (1f / 27);
            before = here;
            here = after;
          }
        });
  }

  private static float planeSum(float[] f, int at, int y, int z) {
    return (f[at - z - y] + f[at - z] + f[at - z + y])
        + (f[at - y] + f[at] + f[at + y])
        + (f[at + z - y] + f[at + z] + f[at + z + y]);
  }

  /** The largest value of a voxel and its six neighbours. */
  public Field dilated(Field field) {
    int[] offsets = {-1, 1, -offset(1), offset(1), -offset(2), offset(2)};
    return byRows(
        field,
        (f, at, out, row, count) -> {
          System.arraycopy(f, at, out, row, count);
          for (int offset : offsets) {
            for (int i = 0; i < count; i++) {
              out[row + i] = Math.max(out[row + i], f[at + offset + i]);
            }
          }
        });
  }

  /** The smallest of them. */
  public Field eroded(Field field) {
    try (Field negative = field.copy()) {
      negative.set(-1, field);
      Field eroded = dilated(negative);
      eroded.set(-1, eroded);
      return eroded;
    }
  }

  /**
   * Fills {@code count} values from {@code row} on, given where that row lies in a padded array.
   */
  @FunctionalInterface
  private interface RowFormula {
    void fill(float[] padded, int at, float[] out, int row, int count);
  }

  private Field byRows(Field field, RowFormula formula) {
    float[] padded = space.ghosts().padForDifferences(field);
    CellGrid cells = space.ghosts().cells();
    Field result = new Field(space.domain());
    float[] out = result.values();
    int count = cells.pencil().nx();
    if (count > 0) {
      space
          .domain()
          .forEachRow((y, z, row) -> formula.fill(padded, cells.indexOf(0, y, z), out, row, count));
    }
    return result;
  }
}
