package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.list;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.map.PencilDeterminants;

@Tag("slow")
class MemoryEstimateTest {
  private static final SolverSettings PAPER = SolverSettings.of(Preset.PAPER);

  @Test
  void thePaddedArraysOfTheSearchForFoldsAreCounted() {
    Shape shape = new Shape(16, 16, 16);
    Space space = Problems.cube(16, 1);
    PencilDeterminants.of(space, VectorField.zero(space.domain())).close();
    double counted = floatsBesideThePool(shape, 1);

    assertThat(space.ghosts())
        .extracting("arrays", list(float[].class))
        .satisfies(
            arrays ->
                assertThat(arrays.stream().mapToDouble(array -> array.length - Kernels.SLACK).sum())
                    .isEqualTo(counted));
  }

  @Test
  void onlyPencilsPayForTheBuffersOfTransposes() {
    Shape shape = new Shape(240, 240, 240);
    double field = (double) shape.voxels();

    // Three padded arrays, the points of two plans on other ranks, and a transpose's chunk.
    assertThat(floatsBesideThePool(shape, 3) / (field / 3)).isBetween(5.0, 5.6);
    assertThat(floatsBesideThePool(shape, 4) / (field / 4)).isBetween(7.0, 7.6);
  }

  private static double floatsBesideThePool(Shape shape, int ranks) {
    MemoryEstimate estimate = new MemoryEstimate(shape, 1, 0, PAPER);
    long pool = estimate.pooledFields() * Pencils.of(shape, ranks).capacity(ranks - 1);
    return (double) (estimate.bytesPerRank(ranks) - MemoryEstimate.JVM_BYTES) / Float.BYTES
        - (double) pool;
  }
}
