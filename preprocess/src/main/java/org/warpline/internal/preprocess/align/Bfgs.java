package org.warpline.internal.preprocess.align;

/** Minimises a function of a few parameters, from zero, by BFGS with Armijo's rule. */
final class Bfgs {
  private static final double LONGEST_STEP = 0.2;

  /** A smaller gradient is rounding noise, and the first step would follow it in full. */
  private static final double FLAT = 1e-7;

  private static final double SUFFICIENT_DECREASE = 1e-4;

  /** A function and its gradient at some parameters. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Point(double[] parameters, double value, double[] gradient) {}

  interface Objective {
    Point at(double[] parameters);
  }

  /** The length of the first step, that of a step too short to take, and the most steps. */
  record Effort(double firstStep, double shortestStep, int steps) {}

  private Bfgs() {}

  static Point minimise(Objective objective, int size, Effort effort) {
    Point point = objective.at(new double[size]);
    double[][] inverseHessian = identity(size, effort.firstStep / norm(point.gradient));
    for (int step = 0; step < effort.steps && norm(point.gradient) > FLAT; step++) {
      double[] uphill = times(inverseHessian, point.gradient);
      Point next = search(objective, point, uphill, effort.shortestStep);
      if (!(next.value < point.value)) {
        break;
      }
      double[] s = plus(next.parameters, -1, point.parameters);
      double[] y = plus(next.gradient, -1, point.gradient);
      if (dot(s, y) > 1e-8 * norm(s) * norm(y)) {
        if (step == 0) {
          inverseHessian = identity(size, dot(s, s) / dot(s, y));
        }
        update(inverseHessian, s, y);
      }
      point = next;
    }
    return point;
  }

  /** Returns the start itself if no step of useful length lowers the value. */
  private static Point search(Objective objective, Point from, double[] uphill, double shortest) {
    double length = norm(uphill);
    double slope = dot(from.gradient, uphill);
    for (double t = Math.min(1, LONGEST_STEP / length); t * length > shortest; t *= 0.35) {
      Point trial = objective.at(plus(from.parameters, -t, uphill));
      if (trial.value <= from.value - SUFFICIENT_DECREASE * t * slope) {
        return trial;
      }
    }
    return from;
  }

  /** The BFGS formula, for a step s and the change y of the gradient. */
  private static void update(double[][] inverseHessian, double[] s, double[] y) {
    double rho = 1 / dot(s, y);
    double[] image = times(inverseHessian, y);
    double along = 1 + rho * dot(y, image);
    for (int i = 0; i < s.length; i++) {
      for (int j = 0; j < s.length; j++) {
        inverseHessian[i][j] += rho * (along * s[i] * s[j] - image[i] * s[j] - s[i] * image[j]);
      }
    }
  }

  private static double[][] identity(int size, double scale) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      matrix[i][i] = Double.isFinite(scale) ? scale : 0;
    }
    return matrix;
  }

  private static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[vector.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = dot(matrix[i], vector);
    }
    return product;
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }
}
