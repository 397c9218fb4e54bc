package org.warpline.internal.solver.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.objective.Objective.Curvature;
import org.warpline.internal.solver.transport.Flow;

/** One channel's image m(t) under a flow, with the adjoint l(t) and their linearisations. */
final class Trajectory implements AutoCloseable {
  private final Space space;
  private final Flow flow;
  private final Curvature curvature;
  private final int steps;
  private final double dt;
  private final Distance.Match match;

  /** m at each time until the force is known. The first is the channel's own. */
  private final Field[] images;

  /** grad m at each time, kept for a Hessian. */
  private final List<VectorField> slopes = new ArrayList<>();

  /** l at each time, kept for the full Hessian. */
  private final List<Field> adjoints = new ArrayList<>();

  Trajectory(Space space, Flow flow, Channel channel, Curvature curvature) {
    this.space = space;
    this.flow = flow;
    this.curvature = curvature;
    steps = flow.steps();
    dt = 1.0 / steps;
    images = new Field[steps + 1];
    images[0] = channel.moving();
    for (int time = 1; time <= steps; time++) {
      images[time] = flow.advanced(images[time - 1]);
    }
    match = channel.distance().match(images[steps]);
  }

  double distance() {
    return match.value();
  }

  /** Solves the adjoint equation from l(1) = -dD/dm, and adds the integral of l grad m. */
  void addForce(VectorField force) {
    try (Field adjoint = match.descent()) {
      for (int time = steps; time >= 0; time--) {
        VectorField slope = space.differentiator().gradient(images[time]);
        force.addProduct(trapezoid(time), adjoint, slope);
        if (curvature == Curvature.NONE) {
          slope.close();
        } else {
          slopes.addFirst(slope);
        }
        if (curvature == Curvature.FULL) {
          adjoints.addFirst(adjoint.copy());
        }
        if (time > 0) {
          images[time].close();
          flow.retreat(adjoint);
        }
      }
    }
  }

  /** A new field: how the force changes with the velocity in a direction w. Closes w. */
  VectorField forceChange(VectorField direction) {
    if (curvature == Curvature.FULL) {
      try (direction) {
        return fullChange(direction);
      }
    }
    Field change;
    try (direction) {
      change = imageChange(direction, null);
    }
    try (change) {
      match.respond(change);
      VectorField force = VectorField.zero(space.domain());
      for (int time = steps; time >= 0; time--) {
        force.addProduct(trapezoid(time), change, slopes.get(time));
        if (time > 0) {
          flow.retreat(change);
        }
      }
      return force;
    }
  }

  /** Keeps the terms in l: l grad m~ in the force, and div(l w) as a source of l~. */
  private VectorField fullChange(VectorField direction) {
    VectorField force = VectorField.zero(space.domain());
    try (Field change = imageChange(direction, force)) {
      match.respond(change);
      for (int time = steps; time >= 0; time--) {
        Field adjoint = adjoints.get(time);
        try (VectorField flux = VectorField.of(axis -> adjoint.times(direction.get(axis)));
            Field source = space.differentiator().divergence(flux)) {
          if (time < steps) {
            change.combine(1, dt / 2, source);
          }
          force.addProduct(trapezoid(time), change, slopes.get(time));
          if (time > 0) {
            change.combine(1, dt / 2, source);
            flow.retreat(change);
          }
        }
      }
    }
    return force;
  }

  /**
   * m~(1), from dm~/dt + v.grad m~ = -w.grad m. Half of each step's source joins m~ before it is
   * interpolated, which saves interpolating the source apart.
   */
  private Field imageChange(VectorField direction, @Nullable VectorField force) {
    Field change = Field.constant(space.domain(), 0);
    direction.addDotTo(change, -dt / 2, slopes.getFirst());
    for (int time = 1; time <= steps; time++) {
      flow.advance(change);
      double share = time == steps ? dt / 2 : dt;
      if (force != null) {
        direction.addDotTo(change, -dt / 2, slopes.get(time));
        share -= dt / 2;
        try (VectorField slope = space.differentiator().gradient(change)) {
          force.addProduct(trapezoid(time), adjoints.get(time), slope);
        }
      }
      direction.addDotTo(change, -share, slopes.get(time));
    }
    return change;
  }

  private double trapezoid(int time) {
    return time == 0 || time == steps ? dt / 2 : dt;
  }

  @Override
  public void close() {
    match.close();
    Arrays.stream(images).skip(1).forEach(Field::close);
    slopes.forEach(VectorField::close);
    adjoints.forEach(Field::close);
  }
}
