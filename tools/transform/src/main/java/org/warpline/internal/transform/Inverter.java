package org.warpline.internal.transform;

import java.util.Arrays;
import org.warpline.internal.core.Affine;

/**
 * Finds the point that a map takes to a target, by Newton's method with backtracking. The slope is
 * kept from point to point for as long as it serves, so neighbours are cheap. For one thread.
 */
final class Inverter {
  private static final int MOST_STEPS = 40;
  private static final int MOST_HALVINGS = 8;

  /** A step that leaves more of the miss than this calls for a new slope. */
  private static final double SLOW = 0.3;

  private final Probe map;
  private final double toleranceMm;
  private final double differenceMm;
  private final double[] miss = new double[3];
  private final double[] trial = new double[3];
  private final double[] trialMiss = new double[3];
  private final double[] slope = new double[9];
  private final double[] inverseSlope = new double[9];

  /**
   * Starts with the slope of an affine map.
   *
   * @param roughInverse an affine map near the inverse
   * @param differenceMm the length over which the map is about linear
   */
  Inverter(Probe map, Affine roughInverse, double toleranceMm, double differenceMm) {
    this.map = map;
    this.toleranceMm = toleranceMm;
    this.differenceMm = differenceMm;
    Arrays.setAll(inverseSlope, i -> roughInverse.get(i / 3, i % 3));
  }

  /** Moves a first guess to the solution, or as near as it gets. Tells whether it got there. */
  boolean solve(double[] target, double[] point) {
    double distance = missAt(point, target, miss);
    boolean fresh = false;
    for (int step = 0; step < MOST_STEPS && distance > toleranceMm; step++) {
      double reached = descend(point, target, distance, fresh ? MOST_HALVINGS : 0);
      if (reached >= distance && fresh) {
        break;
      }
      fresh = reached > SLOW * distance && reached > toleranceMm;
      if (fresh) {
        measureSlope(point, target);
      }
      distance = reached;
    }
    return distance <= toleranceMm;
  }

  /** Moves a point as far as its image is to move, by the latest slope. */
  void advance(double[] point, double dx, double dy, double dz) {
    for (int c = 0; c < 3; c++) {
      point[c] +=
          inverseSlope[3 * c] * dx + inverseSlope[3 * c + 1] * dy + inverseSlope[3 * c + 2] * dz;
    }
  }

  private double descend(double[] point, double[] target, double distance, int halvings) {
    double length = 1;
    for (int attempt = 0; attempt <= halvings; attempt++) {
      System.arraycopy(point, 0, trial, 0, 3);
      advance(trial, length * miss[0], length * miss[1], length * miss[2]);
      double reached = missAt(trial, target, trialMiss);
      if (reached < distance) {
        System.arraycopy(trial, 0, point, 0, 3);
        System.arraycopy(trialMiss, 0, miss, 0, 3);
        return reached;
      }
      length /= 2;
    }
    return distance;
  }

  private double missAt(double[] point, double[] target, double[] into) {
    map.at(point[0], point[1], point[2], into);
    double squares = 0;
    for (int c = 0; c < 3; c++) {
      into[c] = target[c] - into[c];
      squares += into[c] * into[c];
    }
    return Math.sqrt(squares);
  }

  private void measureSlope(double[] point, double[] target) {
    for (int axis = 0; axis < 3; axis++) {
      System.arraycopy(point, 0, trial, 0, 3);
      trial[axis] += differenceMm;
      map.at(trial[0], trial[1], trial[2], trialMiss);
      for (int c = 0; c < 3; c++) {
        slope[3 * c + axis] = (trialMiss[c] - (target[c] - miss[c])) / differenceMm;
      }
    }
    double determinant =
        slope[0] * cofactor(0, 0) + slope[1] * cofactor(0, 1) + slope[2] * cofactor(0, 2);
    for (int i = 0; i < 9 && Math.abs(determinant) > Double.MIN_NORMAL; i++) {
      inverseSlope[i] = cofactor(i % 3, i / 3) / determinant;
    }
  }

  private double cofactor(int row, int column) {
    int next = 3 * ((row + 1) % 3);
    int last = 3 * ((row + 2) % 3);
    return slope[next + (column + 1) % 3] * slope[last + (column + 2) % 3]
        - slope[next + (column + 2) % 3] * slope[last + (column + 1) % 3];
  }
}
