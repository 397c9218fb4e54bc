package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.numerics.SingleRank;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.grid.PencilFiles;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.map.PencilDeterminants;

/** Solves that start from a stored velocity: on another box, or one that folds. */
@Tag("slow")
class InitialVelocityTest {
  private static final int POINTS = 24;

  /**
   * Coarser than the images' 1 mm, uneven, turned about z by the angle whose cosine is 0.8, and
   * wider.
   */
  private static final Grid OTHER_BOX =
      new Grid(
          new Shape(32, 40, 27),
          new Affine(new double[] {1.2, -0.72, 0, 7, 0.9, 0.96, 0, -21, 0, 0, 1.3, -5}));

  @TempDir Path folder;
  private final MemoryStore store = Problems.balls(POINTS);

  /** In millimetres, and periodic on the images' box. */
  private static double[] wave(double[] mm) {
    double k = 2 * Math.PI / POINTS;
    return new double[] {Math.sin(k * mm[1]), 0.5 * Math.cos(k * mm[2]), 0.7 * Math.sin(k * mm[0])};
  }

  @Test
  void aVelocityOnAnotherBoxKeepsItsMillimetres() {
    Problems.solve(store, from(stored(OTHER_BOX, 1), "--iterations=0"));

    Space space = Problems.cube(POINTS, 1);
    List<Field> read = PencilFiles.read(store.source(Handover.VELOCITY), space.domain());
    for (int axis = 0; axis < 3; axis++) {
      int component = axis;
      Field expected =
          Field.of(space.domain(), (x, y, z) -> wave(new double[] {x, y, z})[component]);
      assertThat(Problems.largestDifference(read.get(axis), expected)).isLessThan(0.005);
    }
  }

  @Test
  void oneFromElsewhereOrNotFiniteIsRefused() {
    Grid far = new Grid(OTHER_BOX.shape(), Affine.translation(0, 500, 0));

    assertThatThrownBy(() -> Problems.solve(store, from(stored(far, 1), "--iterations=0")))
        .hasMessageContainingAll("velocity.arrow", "does not overlap");
    assertThatThrownBy(
            () -> Problems.solve(store, from(stored(OTHER_BOX, Double.NaN), "--iterations=0")))
        .hasMessageContainingAll("velocity.arrow", "NaN");
  }

  @ParameterizedTest
  @CsvSource({"1, STIFFER, 0.1", "0, AFFINE, 0.01"})
  void aMapThatFoldsBeyondRepairGivesWayToAStifferOne(
      int steps, SolverSummary.BackOff expected, double beta) {
    List<String> warnings = new ArrayList<>();
    Progress progress =
        new Progress() {
          @Override
          public void update(double fraction, String activity) {}

          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    SolverSettings settings =
        from(stored(OTHER_BOX, 200), "--optimiser=lbfgs --iterations=" + steps);

    SolverSummary summary =
        Solver.solve(store, store, settings, new SingleRank(), Problems.WORKERS, progress);

    assertThat(summary.backedOff()).isEqualTo(expected);
    assertThat(summary.beta()).isEqualTo(beta);
    assertThat(summary.mismatchRatio()).isBetween(0.0, steps > 0 ? 0.99 : 1.0001);
    assertThat(warnings).singleElement().asString().contains("folded beyond repair");
    Space space = Problems.cube(POINTS, 1);
    List<Field> map = PencilFiles.read(store.source(Handover.MAP), space.domain());
    assertThat(PencilDeterminants.of(space, VectorField.of(map::get)).minimum().min())
        .isGreaterThan(0.5);
  }

  private static SolverSettings from(Path velocity, String options) {
    return Problems.settings(Preset.PAPER, options + " --initial-velocity=" + velocity);
  }

  private Path stored(Grid grid, double amplitude) {
    Space space = Problems.space(grid.shape(), 1, Discretisation.Derivatives.DIFFERENCES);
    Affine toVoxels = grid.voxelToWorld().inverse();
    VectorField velocity =
        VectorField.of(
            axis ->
                Field.of(
                    space.domain(),
                    (x, y, z) -> {
                      double[] v = wave(grid.voxelToWorld().apply(x, y, z));
                      return amplitude
                          * (toVoxels.coordinate(axis, v[0], v[1], v[2]) - toVoxels.get(axis, 3));
                    }));
    ArrowStore files = new ArrowStore(folder);
    PencilFiles.write(
        files,
        Handover.VELOCITY,
        VolumeHeader.image(grid, 3).holding(3, Handover.VELOCITY, "voxel"),
        velocity);
    return files.path(Handover.VELOCITY);
  }
}
