package org.warpline.internal.transform;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;

/**
 * Finds the point that a map takes to a target, by Newton's method with backtracking. The Jacobian
 * is kept from point to point for as long as it serves, so neighbours are cheap. For one thread.
 */
final class Inverter {
  private static final int MAX_STEPS = 40;
  private static final int MAX_HALVINGS = 8;

  /** A step that leaves more of the residual than this calls for a new Jacobian. */
  private static final double SLOW = 0.3;

  private final DisplacementField map;
  private final double toleranceMm;
  private final double differenceMm;
  private final double[] target = new double[3];
  private final double[] point = new double[3];
  private final double[] residual = new double[3];
  private final double[] trial = new double[3];
  private final double[] trialResidual = new double[3];
  private Affine inverseJacobian;

  /** The map is taken to be linear over {@code differenceNodes}. */
  private Inverter(DisplacementField map, double toleranceNodes, double differenceNodes) {
    double nodeMm = StrictMath.cbrt(Math.abs(map.nodes().grid().voxelToWorld().determinant()));
    this.map = map;
    this.toleranceMm =
        toleranceNodes * nodeMm * StrictMath.cbrt(Math.abs(map.affinePart().determinant()));
    this.differenceMm = differenceNodes * nodeMm;
    this.inverseJacobian = map.affinePart().inverse();
  }

  /** To 0.0001 node. Each search starts where the one before it ended. */
  static Transform inverse(DisplacementField map, LongAdder misses) {
    Affine rough = map.affinePart().inverse();
    return (x, y, z, count) -> {
      Inverter search = new Inverter(map, 1e-4, 0.01);
      double[] target = search.target;
      double[] point = search.point;
      System.arraycopy(rough.apply(0, 0, 0), 0, point, 0, 3);
      for (int i = 0; i < count; i++) {
        search.advance(point, x[i] - target[0], y[i] - target[1], z[i] - target[2]);
        if (!search.solve(x[i], y[i], z[i])) {
          System.arraycopy(rough.apply(x[i], y[i], z[i]), 0, point, 0, 3);
          misses.add(search.solve(x[i], y[i], z[i]) ? 0 : 1);
        }
        x[i] = point[0];
        y[i] = point[1];
        z[i] = point[2];
      }
    };
  }

  /**
   * A rough inverse, corrected to 0.005 node.
   *
   * @param known where the map is known, if not everywhere; elsewhere the rough inverse stands
   */
  static Transform refined(
      DisplacementField rough,
      DisplacementField map,
      @Nullable GridBounds known,
      LongAdder misses) {
    return (x, y, z, count) -> {
      Inverter search = new Inverter(map, 0.005, 0.1);
      double[] point = search.point;
      for (int i = 0; i < count; i++) {
        rough.at(x[i], y[i], z[i], true, point);
        if ((known == null || known.contains(point[0], point[1], point[2]))
            && !search.solve(x[i], y[i], z[i])) {
          misses.increment();
        }
        x[i] = point[0];
        y[i] = point[1];
        z[i] = point[2];
      }
    };
  }

  /** Moves the point to the solution, or as near as it gets. Tells whether it got there. */
  private boolean solve(double x, double y, double z) {
    target[0] = x;
    target[1] = y;
    target[2] = z;
    double distance = residualAt(point, residual);
    boolean fresh = false;
    for (int step = 0; step < MAX_STEPS && distance > toleranceMm; step++) {
      double reached = descend(distance, fresh ? MAX_HALVINGS : 0);
      if (reached >= distance && fresh) {
        break;
      }
      fresh = reached > SLOW * distance && reached > toleranceMm;
      if (fresh) {
        measureJacobian();
      }
      distance = reached;
    }
    return distance <= toleranceMm;
  }

  /** Moves a point as far as its image is to move, by the latest Jacobian. */
  private void advance(double[] moved, double dx, double dy, double dz) {
    for (int c = 0; c < 3; c++) {
      moved[c] += inverseJacobian.coordinate(c, dx, dy, dz) - inverseJacobian.get(c, 3);
    }
  }

  private double descend(double distance, int halvings) {
    double length = 1;
    for (int attempt = 0; attempt <= halvings; attempt++) {
      System.arraycopy(point, 0, trial, 0, 3);
      advance(trial, length * residual[0], length * residual[1], length * residual[2]);
      double reached = residualAt(trial, trialResidual);
      if (reached < distance) {
        System.arraycopy(trial, 0, point, 0, 3);
        System.arraycopy(trialResidual, 0, residual, 0, 3);
        return reached;
      }
      length /= 2;
    }
    return distance;
  }

  private double residualAt(double[] at, double[] into) {
    map.at(at[0], at[1], at[2], true, into);
    double squares = 0;
    for (int c = 0; c < 3; c++) {
      into[c] = target[c] - into[c];
      squares += into[c] * into[c];
    }
    return Math.sqrt(squares);
  }

  private void measureJacobian() {
    double[] rows = new double[12];
    for (int axis = 0; axis < 3; axis++) {
      System.arraycopy(point, 0, trial, 0, 3);
      trial[axis] += differenceMm;
      residualAt(trial, trialResidual);
      for (int c = 0; c < 3; c++) {
        rows[4 * c + axis] = (residual[c] - trialResidual[c]) / differenceMm;
      }
    }
    Affine jacobian = new Affine(rows);
    if (Math.abs(jacobian.determinant()) > Double.MIN_NORMAL) {
      inverseJacobian = jacobian.inverse();
    }
  }
}
