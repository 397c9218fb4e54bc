package org.warpline.internal.solver.transport;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.interpolation.InterpolationPlan;
import org.warpline.internal.solver.grid.Space;

/**
 * The time steps of all transport equations: departure points (6) and the step (7). The velocity
 * does not change in time, so the points are traced once in each direction.
 */
public final class SemiLagrangian implements AutoCloseable {
  private final Space space;
  private final int steps;

  /** In voxels; let go once both directions are traced. */
  private final VectorField velocity;

  /** Null at v = 0, where most solves start: nothing moves, and one step is exact. */
  private final @Nullable InterpolationPlan forward;

  /** The multiple of the velocity that carries the image. */
  private final double velocityFactor;

  /** The departure points against the flow, where another scheme has traced them. */
  private @Nullable InterpolationPlan opposite;

  private @Nullable Backward backward;

  /** For the adjoint: its departure points, and the growth of a density along them. */
  private record Backward(InterpolationPlan plan, Field growth) {}

  /** For a velocity in voxels. All ranks call it. */
  public SemiLagrangian(Space space, VectorField velocity) {
    this(space, velocity, 1, space.discretisation().timeSteps());
  }

  private SemiLagrangian(Space space, VectorField velocity, double velocityFactor, int timeSteps) {
    this.space = space;
    this.velocityFactor = velocityFactor;
    this.velocity = velocity.shared();
    boolean atRest = velocity.isZero();
    steps = atRest ? 1 : timeSteps;
    forward = atRest ? null : departures(timeStep());
  }

  /** For v/2 and for -v/2. They share their departure points, so they close together. */
  public static List<SemiLagrangian> halves(Space space, VectorField velocity) {
    int steps = stepsOfHalf(space.discretisation().timeSteps());
    SemiLagrangian with = new SemiLagrangian(space, velocity, 0.5, steps);
    SemiLagrangian against = new SemiLagrangian(space, velocity, -0.5, steps);
    with.opposite = against.forward;
    against.opposite = with.forward;
    return List.of(with, against);
  }

  public static int stepsOfHalf(int timeSteps) {
    return Math.ceilDiv(timeSteps, 2);
  }

  public double velocityFactor() {
    return velocityFactor;
  }

  public static SemiLagrangian of(Space space, VectorSpectrum velocity) {
    try (VectorField inVoxels = space.inVoxels(velocity)) {
      return new SemiLagrangian(space, inVoxels);
    }
  }

  /**
   * Equation (6), as the displacement to where a point was {@code time} ago: X* = x - t v(x), then
   * X = x - (t/2)(v(x) + v(X*)).
   */
  public static VectorField traceBack(Space space, VectorField velocity, double time) {
    try (InterpolationPlan guess = space.interpolator().plan(velocity, -time)) {
      VectorField displacement = guess.sample(velocity);
      displacement.combine(-time / 2, -time / 2, velocity);
      return displacement;
    }
  }

  Space space() {
    return space;
  }

  int steps() {
    return steps;
  }

  double timeStep() {
    return 1.0 / steps;
  }

  /** The weight of a time in the trapezoid rule. */
  double quadratureWeight(int time) {
    return time == 0 || time == steps ? timeStep() / 2 : timeStep();
  }

  /** One step of dm/dt + v.grad m = 0, into a target that may be the image. */
  void stateStep(Field image, Field target) {
    if (forward == null) {
      target.set(1, image);
    } else {
      forward.sample(image, target);
    }
  }

  /** One step back in time of -dl/dt - div(l v) = 0, in place. */
  public void adjointStep(Field density) {
    if (forward != null) {
      backward = backward == null ? traceBackward() : backward;
      backward.plan.sample(density, density);
      density.multiplyBy(backward.growth);
    }
  }

  private Backward traceBackward() {
    InterpolationPlan plan = opposite == null ? departures(-timeStep()) : opposite;
    Field growth = space.differentiator().divergence(velocity);
    velocity.close();
    try (Field atDeparture = plan.sample(growth)) {
      float[] here = growth.values();
      float[] there = atDeparture.values();
      float dt = (float) (velocityFactor * timeStep());
      // Equation (7) for the source l div v.
      space.forEachRange(
          (from, to) -> {
            for (int i = from; i < to; i++) {
              here[i] = 1 + 0.5f * dt * (there[i] + here[i] * (1 + dt * there[i]));
            }
          });
    }
    return new Backward(plan, growth);
  }

  private InterpolationPlan departures(double time) {
    try (VectorField displacement = traceBack(space, velocity, velocityFactor * time)) {
      return space.interpolator().plan(displacement, 1);
    }
  }

  @Override
  public void close() {
    velocity.close();
    if (forward != null) {
      forward.close();
    }
    if (backward != null) {
      backward.plan.close();
      backward.growth.close();
    }
  }
}
