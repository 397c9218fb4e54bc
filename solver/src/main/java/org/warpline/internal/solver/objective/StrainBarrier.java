package org.warpline.internal.solver.objective;

import java.util.Arrays;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.transport.Curvature;

/**
 * A penalty k/4 (s - limit^2)^2 wherever s = |grad v|^2 exceeds the square of a limit. A map
 * stretches by up to exp |grad v|, and its samples fold where that is large. A stiffer regulariser
 * would prevent that too, but at the cost of accuracy everywhere else.
 */
record StrainBarrier(double limit) implements Term.Penalty {
  /** k, against images between 0 and 1. */
  private static final double STIFFNESS = 5e-3;

  @Override
  public Evaluation at(Argument argument) {
    Space space = argument.objective().space();
    VectorField velocity = argument.inVoxels().shared();
    Field excess = excess(space, velocity);
    double value = STIFFNESS / 4 * PeriodicBox.VOLUME * excess.meanProduct(excess);
    return new Evaluation() {
      @Override
      public double value() {
        return value;
      }

      @Override
      public void addGradient(Force sum) {
        try (velocity) {
          addForce(space, excess, velocity, sum.atPoints());
        }
      }

      @Override
      public void addHessianProduct(VectorSpectrum direction, Force sum) {
        try (VectorField inVoxels = space.inVoxels(direction)) {
          addForce(space, excess, inVoxels, sum.atPoints());
        }
      }

      @Override
      public void close() {
        velocity.close();
        excess.close();
      }
    };
  }

  @Override
  public int fields(int timeSteps, Curvature curvature) {
    return curvature == Curvature.NONE ? 1 : 3;
  }

  /** s - limit^2, or zero, for a velocity in voxels. */
  private Field excess(Space space, VectorField velocity) {
    Field excess = Field.constant(space.domain(), (float) (-limit * limit));
    float[] sums = excess.values();
    Kernels kernels = space.domain().machine().kernels();
    CellGrid cells = space.ghosts().cells();
    for (int component = 0; component < 3; component++) {
      float[] padded = space.ghosts().padForDifferences(velocity.get(component));
      float[] weights = weights(space, component, 0.5);
      space
          .domain()
          .forEachRow(
              (y, z, _) -> kernels.addSquaredDifferences(cells, y, z, padded, weights, sums));
    }
    excess.clamp(0, Float.POSITIVE_INFINITY);
    return excess;
  }

  /**
   * Adds -k div(excess grad w) to a force. For w = v that is the gradient; for a direction it is
   * the Hessian with the excess held still.
   */
  private static void addForce(Space space, Field excess, VectorField field, VectorField force) {
    float[] excesses = space.ghosts().padForDifferences(excess, 1);
    CellGrid cells = space.ghosts().cells();
    boolean[] strained = strainedRows(space, excesses, cells);
    int rows = cells.padded().ny();
    for (int component = 0; component < 3; component++) {
      float[] values = space.ghosts().padForDifferences(field.get(component));
      float[] weights = weights(space, component, STIFFNESS / 2);
      float[] out = force.get(component).values();
      space
          .domain()
          .forEachRow(
              (y, z, _) -> {
                int at = cells.indexOf(0, y, z) / cells.rowStep();
                if (strained[at]
                    || strained[at - 1]
                    || strained[at + 1]
                    || strained[at - rows]
                    || strained[at + rows]) {
                  addRow(cells, y, z, excesses, values, weights, out);
                }
              });
    }
  }

  private static boolean[] strainedRows(Space space, float[] excesses, CellGrid cells) {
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
  private static float[] weights(Space space, int component, double factor) {
    float[] weights = new float[3];
    for (int axis = 0; axis < 3; axis++) {
      double ratio = space.spacing(component) / space.spacing(axis);
      weights[axis] = (float) (factor * ratio * ratio);
    }
    return weights;
  }
}
