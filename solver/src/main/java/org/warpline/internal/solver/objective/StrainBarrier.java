package org.warpline.internal.solver.objective;

import java.util.Arrays;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.solver.grid.Space;

/**
 * A penalty k/4 (s - limit^2)^2 wherever s = |grad v|^2 exceeds the square of a limit. A map
 * stretches by up to exp |grad v|, and its samples fold where that is large. A stiffer regulariser
 * would prevent that too, but at the cost of accuracy everywhere else.
 */
final class StrainBarrier implements AutoCloseable {
  /** k, against images between 0 and 1. */
  private static final double STIFFNESS = 5e-3;

  private final Space space;

  /** s - limit^2, or zero. */
  private final Field excess;

  /** For a velocity in voxels. */
  StrainBarrier(Space space, VectorField velocity, double limit) {
    this.space = space;

    excess = Field.constant(space.domain(), (float) (-limit * limit));
    float[] sums = excess.values();
    Kernels kernels = space.domain().machine().kernels();
    CellGrid cells = space.ghosts().cells();
    for (int component = 0; component < 3; component++) {
      float[] padded = space.ghosts().padForDifferences(velocity.get(component));
      float[] weights = weights(component, 0.5);
      space
          .domain()
          .workers()
          .forEach(
              cells.pencil().nz(),
              (_, z) -> {
                for (int y = 0; y < cells.pencil().ny(); y++) {
                  kernels.addSquaredDifferences(cells, y, z, padded, weights, sums);
                }
              });
    }
    excess.clamp(0, Float.POSITIVE_INFINITY);
  }

  double value() {
    return STIFFNESS / 4 * PeriodicBox.VOLUME * excess.meanProduct(excess);
  }

  /**
   * Adds -k div(excess grad w) to a force. For w = v that is the gradient; for a direction it is
   * the Hessian with the excess held still.
   */
  void addForce(VectorField field, VectorField force) {
    float[] excesses = space.ghosts().padForDifferences(excess, 1);
    CellGrid cells = space.ghosts().cells();
    Shape own = cells.pencil();
    boolean[] near = new boolean[own.ny() * own.nz()];
    boolean[] strained = strainedRows(excesses, cells);
    int rows = cells.padded().ny();
    for (int row = 0; row < near.length; row++) {
      int at = cells.indexOf(0, row % own.ny(), row / own.ny()) / cells.rowStep();
      near[row] =
          strained[at]
              || strained[at - 1]
              || strained[at + 1]
              || strained[at - rows]
              || strained[at + rows];
    }
    for (int component = 0; component < 3; component++) {
      float[] values = space.ghosts().padForDifferences(field.get(component));
      float[] weights = weights(component, STIFFNESS / 2);
      float[] out = force.get(component).values();
      space
          .domain()
          .workers()
          .forEach(
              own.nz(),
              (_, z) -> {
                for (int y = 0; y < own.ny(); y++) {
                  if (near[z * own.ny() + y]) {
                    addRow(cells, y, z, excesses, values, weights, out);
                  }
                }
              });
    }
  }

  private boolean[] strainedRows(float[] excesses, CellGrid cells) {
    Shape padded = cells.padded();
    boolean[] strained = new boolean[padded.ny() * padded.nz()];
    float[] calm = new float[padded.nx()];
    space
        .domain()
        .forEachRange(
            strained.length,
            (from, to) -> {
              for (int row = from; row < to; row++) {
                int at = row * calm.length;
                strained[row] =
                    !Arrays.equals(excesses, at, at + calm.length, calm, 0, calm.length);
              }
            });
    return strained;
  }

  private static void addRow(
      CellGrid cells, int y, int z, float[] c, float[] v, float[] weights, float[] out) {
    int nx = cells.pencil().nx();
    int row = cells.rowStep();
    int plane = cells.planeStep();
    int first = cells.indexOf(0, y, z);
    int shift = (z * cells.pencil().ny() + y) * nx - first;
    for (int i = first; i < first + nx; i++) {
      if (c[i] + c[i - 1] + c[i + 1] + c[i - row] + c[i + row] + c[i - plane] + c[i + plane] > 0) {
        out[shift + i] +=
            weights[0] * outflow(c, v, i, 1)
                + weights[1] * outflow(c, v, i, row)
                + weights[2] * outflow(c, v, i, plane);
      }
    }
  }

  private static float outflow(float[] c, float[] v, int i, int step) {
    return (c[i] + c[i + step]) * (v[i] - v[i + step])
        + (c[i] + c[i - step]) * (v[i] - v[i - step]);
  }

  /** What turns a component's squared difference in voxels, along each axis, into strain. */
  private float[] weights(int component, double factor) {
    float[] weights = new float[3];
    for (int axis = 0; axis < 3; axis++) {
      double ratio = space.spacing(component) / space.spacing(axis);
      weights[axis] = (float) (factor * ratio * ratio);
    }
    return weights;
  }

  @Override
  public void close() {
    excess.close();
  }
}
