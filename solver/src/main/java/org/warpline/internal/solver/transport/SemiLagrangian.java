package org.warpline.internal.solver.transport;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.interpolation.InterpolationPlan;
import org.warpline.internal.solver.grid.Space;

/**
 * The characteristics of one velocity over one time step. The velocity does not change in time, so
 * they are traced once and serve every step, and every equation, in each direction.
 */
public final class SemiLagrangian implements Flow {
  private final Space space;
  private final double step;
  private final VectorField velocity;
  private final InterpolationPlan forward;
  private @Nullable Backward backward;

  /** For the adjoint: its departure points, and the growth of a density along them. */
  private record Backward(InterpolationPlan plan, Field growth) {}

  SemiLagrangian(Space space, VectorSpectrum velocity) {
    this.space = space;
    this.velocity = space.inVoxels(velocity);
    step = space.discretisation().timeStep();
    forward = departures(step);
  }

  /**
   * The displacement to where a point was {@code time} ago, by Heun's rule: X* = x - t v(x), then X
   * = x - (t/2)(v(x) + v(X*)).
   */
  public static VectorField traceBack(Space space, VectorField velocity, double time) {
    try (InterpolationPlan guess = space.interpolator().plan(velocity, -time)) {
      VectorField displacement = guess.sample(velocity);
      displacement.combine(-time / 2, -time / 2, velocity);
      return displacement;
    }
  }

  @Override
  public int steps() {
    return space.discretisation().timeSteps();
  }

  @Override
  public VectorField velocity() {
    return velocity;
  }

  @Override
  public Field advanced(Field image) {
    return forward.sample(image);
  }

  @Override
  public void advance(Field image) {
    forward.sample(image, image);
  }

  @Override
  public void retreat(Field density) {
    Backward back = backward != null ? backward : traceBackward();
    back.plan.sample(density, density);
    density.multiplyBy(back.growth);
  }

  private Backward traceBackward() {
    InterpolationPlan plan = departures(-step);
    Field growth = space.differentiator().divergence(velocity);
    velocity.close();
    try (Field atDeparture = plan.sample(growth)) {
      float[] here = growth.values();
      float[] there = atDeparture.values();
      float dt = (float) step;
      // Heun's rule for dl/dt = l div v along the characteristic.
      space
          .domain()
          .forEachRange(
              (from, to) -> {
                for (int i = from; i < to; i++) {
                  here[i] = 1 + 0.5f * dt * (there[i] + here[i] * (1 + dt * there[i]));
                }
              });
    }
    backward = new Backward(plan, growth);
    return backward;
  }

  private InterpolationPlan departures(double time) {
    try (VectorField displacement = traceBack(space, velocity, time)) {
      return space.interpolator().plan(displacement, 1);
    }
  }

  @Override
  public void close() {
    velocity.close();
    forward.close();
    if (backward != null) {
      backward.plan.close();
      backward.growth.close();
    }
  }
}
