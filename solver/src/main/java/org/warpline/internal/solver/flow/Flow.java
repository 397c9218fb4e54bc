package org.warpline.internal.solver.flow;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.interpolation.Plan;

/**
 * The characteristics of one velocity over one time step. The velocity does not change in time, so
 * they are traced once and serve every step, and every equation, in each direction.
 */
public final class Flow implements AutoCloseable {
  private final Space space;
  private final double step;
  private final VectorField velocity;
  private final Plan forward;
  private @Nullable Backward backward;

  /** For the adjoint: its departure points, and the growth of a density along them. */
  private record Backward(Plan plan, Field growth) {}

  public Flow(Space space, VectorSpectrum velocity) {
    this.space = space;
    this.velocity = space.inVoxels(velocity);
    step = space.discretisation().timeStep();
    forward = departures(step);
  }

  /**
   * The displacement to where a point was {@code time} ago, by Heun's rule: X* = x - t v(x), then X
   * = x - (t/2)(v(x) + v(X*)).
   */
  static VectorField traceBack(Space space, VectorField velocity, double time) {
    try (Plan guess = space.interpolator().plan(velocity, -time)) {
      VectorField displacement = guess.sample(velocity);
      displacement.combine(-time / 2, -time / 2, velocity);
      return displacement;
    }
  }

  /** The velocity in voxels. The first {@link #retreat} frees it. */
  public VectorField velocity() {
    return velocity;
  }

  /** A new field: an image one step later under dm/dt + v.grad m = 0. */
  public Field advanced(Field image) {
    return forward.sample(image);
  }

  /** The same in place. */
  public void advance(Field image) {
    forward.sample(image, image);
  }

  /** A new field: an image at time 1. */
  public Field carried(Field image) {
    Field moved = advanced(image);
    for (int done = 1; done < space.discretisation().timeSteps(); done++) {
      advance(moved);
    }
    return moved;
  }

  /** Takes a density one step back in time under -dl/dt - div(l v) = 0, in place. */
  public void retreat(Field density) {
    Backward back = backward != null ? backward : traceBackward();
    back.plan.sample(density, density);
    density.multiplyBy(back.growth);
  }

  private Backward traceBackward() {
    Plan plan = departures(-step);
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

  private Plan departures(double time) {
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
