package org.warpline.internal.postprocess.cohort.template;

import java.util.List;
import org.warpline.internal.core.Affine;

/**
 * The mean of affine maps. Matrices are averaged as logarithms, so that opposite rotations cancel
 * without shrinking, and sizes meet at their geometric mean.
 */
final class MeanAffine {
  /** Square roots that bring a matrix near enough to the identity for a short series. */
  private static final int HALVINGS = 6;

  private static final int SERIES_TERMS = 12;
  private static final int ROOT_ITERATIONS = 24;
  private static final Affine ZERO = new Affine(new double[12]);

  private MeanAffine() {}

  /** The mean map; it takes the centre to the mean of the centre's images. */
  static Affine of(List<Affine> maps, double[] centre) {
    Affine meanLogarithm = ZERO;
    double[] meanCentre = new double[3];
    for (Affine map : maps) {
      meanLogarithm = meanLogarithm.plus(1.0 / maps.size(), logarithm(matrixOf(map)));
      for (int axis = 0; axis < 3; axis++) {
        meanCentre[axis] += map.coordinate(axis, centre[0], centre[1], centre[2]) / maps.size();
      }
    }
    return Affine.translation(meanCentre[0], meanCentre[1], meanCentre[2])
        .after(exponential(meanLogarithm))
        .after(Affine.translation(-centre[0], -centre[1], -centre[2]));
  }

  /** Whether a map has a logarithm: it neither mirrors nor rotates by about 180°. */
  static boolean accepts(Affine map) {
    Affine matrix = matrixOf(map);
    double size = Math.cbrt(matrix.determinant());
    return size > 0 && Affine.IDENTITY.plus(1 / size, matrix).determinant() > 0.1;
  }

  private static Affine matrixOf(Affine map) {
    return Affine.translation(-map.get(0, 3), -map.get(1, 3), -map.get(2, 3)).after(map);
  }

  private static Affine logarithm(Affine matrix) {
    Affine root = matrix;
    for (int i = 0; i < HALVINGS; i++) {
      root = squareRoot(root);
    }
    Affine small = root.plus(-1, Affine.IDENTITY);
    Affine power = Affine.IDENTITY;
    Affine series = ZERO;
    for (int k = 1; k <= SERIES_TERMS; k++) {
      power = power.after(small);
      series = series.plus((k % 2 == 1 ? 1.0 : -1.0) * (1 << HALVINGS) / k, power);
    }
    return series;
  }

  private static Affine exponential(Affine matrix) {
    Affine result = Affine.IDENTITY;
    for (int k = SERIES_TERMS; k >= 1; k--) {
      result = Affine.IDENTITY.plus(1.0 / (k << HALVINGS), matrix.after(result));
    }
    for (int i = 0; i < HALVINGS; i++) {
      result = result.after(result);
    }
    return result;
  }

  /** The iteration of Denman and Beavers. */
  private static Affine squareRoot(Affine matrix) {
    Affine root = matrix;
    Affine inverseRoot = Affine.IDENTITY;
    for (int i = 0; i < ROOT_ITERATIONS; i++) {
      Affine next = ZERO.plus(0.5, root).plus(0.5, inverseRoot.inverse());
      inverseRoot = ZERO.plus(0.5, inverseRoot).plus(0.5, root.inverse());
      root = next;
    }
    return root;
  }
}
