package org.warpline.internal.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.warpline.internal.numerics.kernel.VectorKernels.FLOATS;

import jdk.incubator.vector.FloatVector;

/**
 * Tricubic interpolation with one point in each lane. Under a smooth displacement, neighbouring
 * points mostly lie in neighbouring cells, so each of the 64 neighbours of such a run of points is
 * one plain vector load. Lanes past the end of a run compute rubbish, which the next run
 * overwrites.
 */
final class VectorTricubic {
  private static final int BLOCK = 1024;
  static final int SCRATCH = BLOCK + Kernels.SLACK;

  /** Changes no index, but shows the compiler that adding to one cannot overflow. */
  private static final int INDEX_BITS = CellGrid.MAXIMUM_POINTS - 1;

  private VectorTricubic() {}

  static void interpolate(
      CellGrid cells,
      float[] padded,
      CellPoints points,
      int from,
      int to,
      float[] out,
      float[] block) {
    int rowStep = cells.rowStep();
    int planeStep = cells.planeStep();
    float[] stencil = points.stencil();
    for (int first = from; first < to; first += BLOCK) {
      int end = Math.min(first + BLOCK, to);
      int point = first;
      while (point < end) {
        int at = Float.floatToRawIntBits(stencil[point]);
        run(padded, at, rowStep, planeStep, points, point, block, point - first);
        point += VectorCells.runLength(stencil, point, at);
      }
      System.arraycopy(block, 0, out, first, end - first);
    }
  }

  private static void run(
      float[] f, int at, int row, int plane, CellPoints points, int point, float[] out, int outAt) {
    // The Lagrange polynomials of the nodes -1, 0, 1 and 2, along each axis.
    FloatVector one = broadcast(FLOATS, 1f);
    FloatVector sixth = broadcast(FLOATS, -1f / 6);
    FloatVector half = broadcast(FLOATS, 0.5f);
    FloatVector t = fromArray(FLOATS, points.z(), point);
    FloatVector s = one.sub(t);
    FloatVector inner = t.mul(s);
    FloatVector outer = inner.fma(half, one);
    inner = inner.mul(sixth);
    FloatVector z0 = inner.fma(s, inner);
    FloatVector z1 = outer.mul(s);
    FloatVector z2 = outer.mul(t);
    FloatVector z3 = inner.fma(t, inner);
    t = fromArray(FLOATS, points.y(), point);
    s = one.sub(t);
    inner = t.mul(s);
    outer = inner.fma(half, one);
    inner = inner.mul(sixth);
    FloatVector y0 = inner.fma(s, inner);
    FloatVector y1 = outer.mul(s);
    FloatVector y2 = outer.mul(t);
    FloatVector y3 = inner.fma(t, inner);
    t = fromArray(FLOATS, points.x(), point);
    s = one.sub(t);
    inner = t.mul(s);
    outer = inner.fma(half, one);
    inner = inner.mul(sixth);
    FloatVector x0 = inner.fma(s, inner);
    FloatVector x1 = outer.mul(s);
    FloatVector x2 = outer.mul(t);
    FloatVector x3 = inner.fma(t, inner);

    FloatVector sum = FloatVector.zero(FLOATS);
    for (int k = 0; k < 4; k++) {
      int i = (at + k * plane) & INDEX_BITS;
      FloatVector line = fromArray(FLOATS, f, i).mul(x0);
      line = x1.fma(fromArray(FLOATS, f, i + 1), line);
      line = x2.fma(fromArray(FLOATS, f, i + 2), line);
      line = x3.fma(fromArray(FLOATS, f, i + 3), line);
      FloatVector rows = line.mul(y0);
      i = (i + row) & INDEX_BITS;
      line = fromArray(FLOATS, f, i).mul(x0);
      line = x1.fma(fromArray(FLOATS, f, i + 1), line);
      line = x2.fma(fromArray(FLOATS, f, i + 2), line);
      line = x3.fma(fromArray(FLOATS, f, i + 3), line);
      rows = line.fma(y1, rows);
      i = (i + row) & INDEX_BITS;
      line = fromArray(FLOATS, f, i).mul(x0);
      line = x1.fma(fromArray(FLOATS, f, i + 1), line);
      line = x2.fma(fromArray(FLOATS, f, i + 2), line);
      line = x3.fma(fromArray(FLOATS, f, i + 3), line);
      rows = line.fma(y2, rows);
      i = (i + row) & INDEX_BITS;
      line = fromArray(FLOATS, f, i).mul(x0);
      line = x1.fma(fromArray(FLOATS, f, i + 1), line);
      line = x2.fma(fromArray(FLOATS, f, i + 2), line);
      line = x3.fma(fromArray(FLOATS, f, i + 3), line);
      rows = line.fma(y3, rows);
      sum = rows.fma(z0, sum);
      z0 = z1;
      z1 = z2;
      z2 = z3;
    }
    sum.intoArray(out, outAt);
  }
}
