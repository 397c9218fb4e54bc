package org.warpline.internal.solver;

import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.numerics.SingleRank;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.solver.grid.PencilFiles;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.transport.SemiLagrangian;
import org.warpline.internal.solver.transport.StateEquation;

/**
 * The test problem of Mang, Gholami and Biros on [0, 2 pi)^3. The moving image is (sin^2 x + sin^2
 * y + sin^2 z) / 3, and the fixed image is that, carried by a known velocity.
 */
public final class SyntheticProblem {
  private final Space space;
  private final boolean incompressible;
  private final double[][] sin = new double[3][];
  private final double[][] cos = new double[3][];

  SyntheticProblem(Space space, boolean incompressible) {
    this.space = space;
    this.incompressible = incompressible;
    for (int axis = 0; axis < 3; axis++) {
      int length = space.domain().shape().along(axis);
      double step = 2 * Math.PI / length;
      sin[axis] = IntStream.range(0, length).mapToDouble(i -> StrictMath.sin(i * step)).toArray();
      cos[axis] = IntStream.range(0, length).mapToDouble(i -> StrictMath.cos(i * step)).toArray();
    }
  }

  /** Writes both images, on a cube whose voxels are 1 mm along its finest axis. */
  public static void write(
      VolumeStore store, Shape shape, boolean incompressible, Workers workers) {
    double side = Math.max(shape.nx(), Math.max(shape.ny(), shape.nz()));
    Grid grid =
        new Grid(shape, Affine.scaling(side / shape.nx(), side / shape.ny(), side / shape.nz()));
    Machine machine = new Machine(new SingleRank(), workers, Kernels.best());
    Space space =
        new Space(
            shape, Solver.boxOf(grid), SolverSettings.of(Preset.PAPER).discretisation(), machine);
    SyntheticProblem problem = new SyntheticProblem(space, incompressible);
    VolumeHeader header =
        VolumeHeader.image(grid, 1)
            .with(Handover.PADDING, "0,0,0")
            .with(Handover.BOUNDARY, Handover.BOUNDARY_PERIODIC);
    Region whole = space.domain().region();
    PencilFiles.write(store, Handover.FIXED, header, _ -> whole, List.of(problem.fixed()));
    PencilFiles.write(store, Handover.MOVING, header, _ -> whole, List.of(problem.moving()));
  }

  Field moving() {
    return Field.of(
        space.domain(),
        (x, y, z) -> (sin[0][x] * sin[0][x] + sin[1][y] * sin[1][y] + sin[2][z] * sin[2][z]) / 3);
  }

  Field fixed() {
    try (VectorSpectrum velocity = velocity();
        SemiLagrangian scheme = SemiLagrangian.of(space, velocity);
        Field moving = moving()) {
      return StateEquation.carry(scheme, moving);
    }
  }

  /** Without divergence, no component depends on its own coordinate. */
  VectorSpectrum velocity() {
    List<Field.Formula> components =
        incompressible
            ? List.of(
                (_, y, z) -> sin[2][z] * cos[1][y] * sin[1][y],
                (x, _, z) -> sin[0][x] * cos[2][z] * sin[2][z],
                (x, y, _) -> sin[1][y] * cos[0][x] * sin[0][x])
            : List.of(
                (x, y, _) -> cos[0][x] * sin[1][y],
                (x, y, _) -> cos[1][y] * sin[0][x],
                (x, _, z) -> cos[0][x] * sin[2][z]);
    return VectorSpectrum.of(
        axis -> {
          try (Field component = Field.of(space.domain(), components.get(axis))) {
            return space.fourier().forward(component, 1);
          }
        });
  }
}
