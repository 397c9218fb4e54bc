package org.warpline.internal.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.warpline.internal.numerics.kernel.VectorKernels.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Tricubic interpolation in blocks of points: the weights of a whole block first, then each point's
 * sixteen rows of four floats, then the sums along x.
 */
final class VectorTricubic {
  private static final int BLOCK = 128;
  private static final int X_WEIGHTS = 0;
  private static final int Y_WEIGHTS = 4 * BLOCK;
  private static final int Z_WEIGHTS = 8 * BLOCK;
  private static final int ROWS = 12 * BLOCK;
  static final int SCRATCH = 16 * BLOCK;

  private static final VectorSpecies<Float> ROW = FloatVector.SPECIES_128;

  private VectorTricubic() {}

  static void interpolate(
      CellGrid cells, float[] padded, Points points, int from, int to, float[] out, float[] w) {
    int rowStep = cells.rowStep();
    int planeStep = cells.planeStep();
    for (int first = from; first < to; first += BLOCK) {
      int count = Math.min(BLOCK, to - first);
      weights(points.x(), first, count, w, X_WEIGHTS);
      weights(points.y(), first, count, w, Y_WEIGHTS);
      weights(points.z(), first, count, w, Z_WEIGHTS);
      sumAlongYAndZ(padded, rowStep, planeStep, points.stencil(), first, count, w);
      sumAlongX(w, out, first, count);
    }
  }

  /** The Lagrange polynomials of the nodes -1, 0, 1 and 2. */
  private static void weights(float[] fractions, int first, int count, float[] w, int at) {
    for (int i = 0; i < count; i += FLOATS.length()) {
      FloatVector t = fromArray(FLOATS, fractions, first + i);
      FloatVector plusOne = t.add(1f);
      FloatVector minusOne = t.sub(1f);
      FloatVector twoMinus = broadcast(FLOATS, 2f).sub(t);
      FloatVector inner = t.mul(minusOne).mul(1f / 6);
      FloatVector outer = plusOne.mul(twoMinus).mul(0.5f);
      inner.mul(twoMinus).intoArray(w, at + i);
      outer.mul(broadcast(FLOATS, 1f).sub(t)).intoArray(w, at + BLOCK + i);
      outer.mul(t).intoArray(w, at + 2 * BLOCK + i);
      inner.mul(plusOne).intoArray(w, at + 3 * BLOCK + i);
    }
  }

  private static void sumAlongYAndZ(
      float[] f, int row, int plane, float[] stencil, int first, int count, float[] w) {
    int row2 = 2 * row;
    int row3 = 3 * row;
    for (int p = 0; p < count; p++) {
      FloatVector y0 = broadcast(ROW, w[Y_WEIGHTS + p]);
      FloatVector y1 = broadcast(ROW, w[Y_WEIGHTS + BLOCK + p]);
      FloatVector y2 = broadcast(ROW, w[Y_WEIGHTS + 2 * BLOCK + p]);
      FloatVector y3 = broadcast(ROW, w[Y_WEIGHTS + 3 * BLOCK + p]);
      int i = Float.floatToRawIntBits(stencil[first + p]);
      FloatVector rows = fromArray(ROW, f, i).mul(y0);
      rows = fromArray(ROW, f, i + row).fma(y1, rows);
      rows = fromArray(ROW, f, i + row2).fma(y2, rows);
      rows = fromArray(ROW, f, i + row3).fma(y3, rows);
      FloatVector sum = rows.mul(broadcast(ROW, w[Z_WEIGHTS + p]));
      i += plane;
      rows = fromArray(ROW, f, i).mul(y0);
      rows = fromArray(ROW, f, i + row).fma(y1, rows);
      rows = fromArray(ROW, f, i + row2).fma(y2, rows);
      rows = fromArray(ROW, f, i + row3).fma(y3, rows);
      sum = rows.fma(broadcast(ROW, w[Z_WEIGHTS + BLOCK + p]), sum);
      i += plane;
      rows = fromArray(ROW, f, i).mul(y0);
      rows = fromArray(ROW, f, i + row).fma(y1, rows);
      rows = fromArray(ROW, f, i + row2).fma(y2, rows);
      rows = fromArray(ROW, f, i + row3).fma(y3, rows);
      sum = rows.fma(broadcast(ROW, w[Z_WEIGHTS + 2 * BLOCK + p]), sum);
      i += plane;
      rows = fromArray(ROW, f, i).mul(y0);
      rows = fromArray(ROW, f, i + row).fma(y1, rows);
      rows = fromArray(ROW, f, i + row2).fma(y2, rows);
      rows = fromArray(ROW, f, i + row3).fma(y3, rows);
      sum = rows.fma(broadcast(ROW, w[Z_WEIGHTS + 3 * BLOCK + p]), sum);
      sum.intoArray(w, ROWS + 4 * p);
    }
  }

  /** In scalars, since the Vector API leaves the order of a sum over lanes open. */
  private static void sumAlongX(float[] w, float[] out, int first, int count) {
    for (int p = 0; p < count; p++) {
      int row = ROWS + 4 * p;
      float sum = w[row] * w[X_WEIGHTS + p];
      sum = Math.fma(w[row + 1], w[X_WEIGHTS + BLOCK + p], sum);
      sum = Math.fma(w[row + 2], w[X_WEIGHTS + 2 * BLOCK + p], sum);
      out[first + p] = Math.fma(w[row + 3], w[X_WEIGHTS + 3 * BLOCK + p], sum);
    }
  }
}
