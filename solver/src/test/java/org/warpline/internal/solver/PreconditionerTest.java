package org.warpline.internal.solver;

import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.fourier.Symbol;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.distance.Weight;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.objective.Regulariser;
import org.warpline.internal.solver.optimise.Preconditioner;
import org.warpline.internal.solver.transport.Curvature;

/** The shift against its closed form: the weighted mean of |grad m|^2 / 3. */
@Tag("slow")
class PreconditionerTest {
  private final Space space = Problems.cube(12, 1);

  /** The mean of cos^2 x is 1/2. */
  @Test
  void channelsCountByTheirWeights() {
    assertThat(shift(channel(1, new Weight(0.9, null)), channel(10, new Weight(0.1, null))))
        .isCloseTo((0.9 + 0.1 * 100) / 2 / 3, withinPercentage(0.01));
  }

  /** The mean of sin^2 x cos^2 x is 1/8. */
  @Test
  void whatIsMaskedOutDoesNotCount() {
    Field mask = Problems.field(space, (x, _, _) -> sin(x) * sin(x));

    assertThat(shift(channel(1, new Weight(1, mask))))
        .isCloseTo(1.0 / 8 / 3, withinPercentage(0.01));
  }

  private Objective.Images channel(double amplitude, Weight weight) {
    Field image = Problems.field(space, (x, _, _) -> amplitude * sin(x));
    return new Objective.Images(
        image, weight, DistanceKind.SSD.between(space, image, image, weight));
  }

  /** The regulariser ignores a constant field, so the preconditioner divides it by the shift. */
  private double shift(Objective.Images... channels) {
    Regulariser regulariser = new Regulariser(1, 0, 1, 0, false, 0);
    Objective objective = new Objective(space, List.of(channels), regulariser, Curvature.NONE);
    VectorSpectrum constant =
        Problems.velocity(space, (_, _, _) -> 1, (_, _, _) -> 0, (_, _, _) -> 0);
    Symbol inverse = Preconditioner.of(Preconditioner.Kind.SHIFTED, objective).inverse();
    return constant.norm() / space.waves().apply(inverse, constant).norm();
  }
}
