package org.warpline.internal.solver.objective;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.Symbol;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.transport.Flow;

/** The objective at one velocity. */
public final class Iterate implements AutoCloseable {
  private final Objective objective;
  private final Space space;
  private final VectorSpectrum velocity;
  private final Flow flow;
  private final List<Trajectory> trajectories = new ArrayList<>();
  private final @Nullable StrainBarrier barrier;
  private final double distance;
  private final double value;
  private @Nullable VectorSpectrum gradient;

  Iterate(Objective objective, VectorSpectrum velocity) {
    this.objective = objective;
    this.velocity = velocity;
    space = objective.space();
    flow = Flow.of(space, velocity);
    double sum = 0;
    for (Channel channel : objective.channels()) {
      trajectories.add(new Trajectory(space, flow, channel, objective.curvature()));
      sum += trajectories.getLast().distance();
    }
    distance = sum;
    double limit = objective.regulariser().strainLimit();
    barrier = limit > 0 ? new StrainBarrier(space, flow.velocity(), limit) : null;
    try (VectorSpectrum stiffness = space.waves().apply(operator(), velocity)) {
      value = distance + velocity.dot(stiffness) / 2 + (barrier == null ? 0 : barrier.value());
    }
  }

  public Objective objective() {
    return objective;
  }

  public VectorSpectrum velocity() {
    return velocity;
  }

  public double value() {
    return value;
  }

  /** The part of the value that comes from the images. */
  public double distance() {
    return distance;
  }

  /** g = A v + P (integral of l grad m dt). Whoever is last to need it may change or close it. */
  public VectorSpectrum gradient() {
    if (gradient == null) {
      VectorField force = VectorField.zero(space.domain());
      if (barrier != null) {
        barrier.addForce(flow.velocity(), force);
      }
      for (Trajectory trajectory : trajectories) {
        trajectory.addForce(force);
      }
      gradient = withRegulariser(force, velocity);
    }
    return gradient;
  }

  /** A new field: the Hessian times a direction. The gradient must have been computed. */
  public VectorSpectrum hessianTimes(VectorSpectrum direction) {
    VectorField force = null;
    for (Trajectory trajectory : trajectories) {
      VectorField part = trajectory.forceChange(space.inVoxels(direction));
      if (force == null) {
        force = part;
      } else {
        force.combine(1, 1, part);
        part.close();
      }
    }
    Objects.requireNonNull(force);
    if (barrier != null) {
      try (VectorField inVoxels = space.inVoxels(direction)) {
        barrier.addForce(inVoxels, force);
      }
    }
    return withRegulariser(force, direction);
  }

  private VectorSpectrum withRegulariser(VectorField force, VectorSpectrum field) {
    VectorSpectrum sum = space.consumeForce(force);
    objective.regulariser().project(space.waves(), sum);
    space.waves().apply(operator(), field, sum, 1);
    return sum;
  }

  private Symbol operator() {
    return objective.regulariser().operator();
  }

  /** Frees all but the velocity and the values, to make room for the next iterate. */
  public void release() {
    flow.close();
    if (barrier != null) {
      barrier.close();
    }
    trajectories.forEach(Trajectory::close);
    if (gradient != null) {
      gradient.close();
    }
  }

  @Override
  public void close() {
    release();
    velocity.close();
  }
}
