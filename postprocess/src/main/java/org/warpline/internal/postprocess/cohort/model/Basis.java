package org.warpline.internal.postprocess.cohort.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Orthonormal columns that span the intercept and further regressors, by Gram-Schmidt. */
final class Basis {
  /** The fraction of a centred column's length below which the others explain it. */
  private static final double DEPENDENT_BELOW = 1e-6;

  private final List<double[]> columns;

  private Basis(List<double[]> columns) {
    this.columns = columns;
  }

  static Basis intercept(int samples) {
    double[] constant = new double[samples];
    Arrays.fill(constant, 1 / Math.sqrt(samples));
    return new Basis(List.of(constant));
  }

  List<double[]> columns() {
    return columns;
  }

  /** This basis and one more direction; no larger if it spans that already. */
  Basis with(double[] regressor) {
    double[] direction = direction(regressor);
    if (dot(direction, direction) == 0) {
      return this;
    }
    List<double[]> extended = new ArrayList<>(columns);
    extended.add(direction);
    return new Basis(extended);
  }

  /** What the basis leaves of a regressor, at unit length; zeros if it leaves nothing. */
  double[] direction(double[] regressor) {
    double[] rest = regressor.clone();
    remove(columns.getFirst(), rest);
    double centredLength = Math.sqrt(dot(rest, rest));
    for (double[] column : columns) {
      remove(column, rest);
    }
    double length = Math.sqrt(dot(rest, rest));
    double scale = length > DEPENDENT_BELOW * centredLength ? 1 / length : 0;
    Arrays.setAll(rest, i -> scale * rest[i]);
    return rest;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void remove(double[] unit, double[] from) {
    double projection = dot(unit, from);
    for (int i = 0; i < from.length; i++) {
      from[i] -= projection * unit[i];
    }
  }
}
