package org.warpline.internal.solver.map;

import org.warpline.internal.numerics.kernel.CellGrid;

/** One thread's search for the least determinant of a Catmull-Rom map inside a voxel. */
final class VoxelJacobian {
  private static final boolean VALUES = false;
  private static final boolean DERIVATIVES = true;
  private static final float SCALE = 1f / (27 * 27 * 6);

  private final float[][] padded;
  private final int rowStep;
  private final int planeStep;
  private final float[] nodes = new float[125];
  private final float[][] afterX = new float[2][75];
  private final float[][] afterY = new float[3][45];

  /** By component, then axis, then position. */
  private final float[][] jacobian = new float[9][27];

  VoxelJacobian(float[][] padded, CellGrid cells) {
    this.padded = padded;
    rowStep = cells.rowStep();
    planeStep = cells.planeStep();
  }

  /** The least of 27 determinants, spread evenly over the voxel around a padded index. */
  float minimumAround(int centre) {
    for (int component = 0; component < 3; component++) {
      for (int row = 0; row < 25; row++) {
        int from = centre - 2 + (row % 5 - 2) * rowStep + (row / 5 - 2) * planeStep;
        System.arraycopy(padded[component], from, nodes, 5 * row, 5);
      }
      reduce(nodes, VALUES, afterX[0]);
      reduce(nodes, DERIVATIVES, afterX[1]);
      reduce(afterX[1], VALUES, afterY[0]);
      reduce(afterX[0], DERIVATIVES, afterY[1]);
      reduce(afterX[0], VALUES, afterY[2]);
      for (int axis = 0; axis < 3; axis++) {
        reduce(afterY[axis], axis == 2 ? DERIVATIVES : VALUES, jacobian[3 * component + axis]);
      }
    }
    float minimum = Float.POSITIVE_INFINITY;
    for (int p = 0; p < 27; p++) {
      float determinant =
          entry(0, p) * (entry(4, p) * entry(8, p) - entry(5, p) * entry(7, p))
              + entry(1, p) * (entry(5, p) * entry(6, p) - entry(3, p) * entry(8, p))
              + entry(2, p) * (entry(3, p) * entry(7, p) - entry(4, p) * entry(6, p));
      minimum = Math.min(minimum, determinant);
    }
    return minimum;
  }

  private float entry(int index, int position) {
    return SCALE * jacobian[index][position] + (index % 4 == 0 ? 1 : 0);
  }

  /**
   * Turns the five nodes of the fastest axis into the positions -1/3, 0 and 1/3, as the slowest
   * axis.
   */
  private static void reduce(float[] from, boolean derivative, float[] to) {
    int lines = from.length / 5;
    for (int line = 0; line < lines; line++) {
      float a = from[5 * line];
      float b = from[5 * line + 1];
      float c = from[5 * line + 2];
      float d = from[5 * line + 3];
      float e = from[5 * line + 4];
      // The weights of the Catmull-Rom spline, times 27, and of its derivative, times 6.
      to[line] = derivative ? a - 8 * b + 7 * c : 9 * b + 21 * c - a - 2 * d;
      to[lines + line] = derivative ? 3 * (d - b) : 27 * c;
      to[2 * lines + line] = derivative ? 8 * d - 7 * c - e : 9 * d + 21 * c - e - 2 * b;
    }
  }
}
