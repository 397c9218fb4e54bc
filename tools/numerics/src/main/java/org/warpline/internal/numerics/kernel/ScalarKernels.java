package org.warpline.internal.numerics.kernel;

/** Plain Java, for a JVM without the Vector API or a processor without fused multiply-add. */
final class ScalarKernels implements Kernels {
  static final float NEAR_DIFFERENCE = 8f / 12;
  static final float FAR_DIFFERENCE = -1f / 12;

  @Override
  public String description() {
    return "plain Java";
  }

  @Override
  public LineFft lineFft(int length) {
    return new JTransformsFft(length);
  }

  @Override
  public void copyRows(
      float[] from, int fromAt, int fromStep, float[] to, int toAt, int toStep, int rows) {
    for (int row = 0; row < rows; row++) {
      System.arraycopy(from, fromAt + row * fromStep, to, toAt + row * toStep, LANES);
    }
  }

  @Override
  public void mixRows(RowMix mix, float scale, float[] from, float[] to) {
    float[] w = mix.weights;
    for (int row = 0; row < 2 * mix.outputs(); row++) {
      int a = mix.sources[row & ~1];
      int b = mix.sources[row | 1];
      for (int lane = 0; lane < LANES; lane++) {
        float ofA = w[4 * row] * from[a + lane] + w[4 * row + 1] * from[a + LANES + lane];
        float ofB = w[4 * row + 2] * from[b + lane] + w[4 * row + 3] * from[b + LANES + lane];
        to[row * LANES + lane] = scale * (ofA + ofB);
      }
    }
  }

  @Override
  public boolean locate(
      CellGrid cells, int y, int z, float[][] displacement, float scale, CellPoints points) {
    int nx = cells.pencil().nx();
    int row = (z * cells.pencil().ny() + y) * nx;
    boolean elsewhere = false;
    for (int x = 0; x < nx; x++) {
      int i = row + x;
      int cellX = split(displacement[0][i] * scale, x, cells.whole().nx(), points.x(), i);
      int cellY = split(displacement[1][i] * scale, y, cells.whole().ny(), points.y(), i);
      int cellZ = split(displacement[2][i] * scale, z, cells.whole().nz(), points.z(), i);
      boolean here = cellX < nx && cellZ < cells.pencil().nz();
      points.setStencil(i, here ? cells.stencilOf(cellX, cellY, cellZ) : ELSEWHERE);
      elsewhere |= !here;
    }
    return elsewhere;
  }

  private static int split(float offset, int start, int period, float[] fractions, int i) {
    float whole = (float) Math.floor(offset);
    fractions[i] = offset - whole;
    return Math.floorMod(start + (int) whole, period);
  }

  @Override
  public float[] newInterpolationScratch() {
    return new float[12];
  }

  @Override
  public void interpolate(
      CellGrid cells, float[] padded, CellPoints points, int from, int to, float[] out, float[] w) {
    int rowStep = cells.rowStep();
    int planeStep = cells.planeStep();
    for (int point = from; point < to; point++) {
      weights(points.x()[point], w, 0);
      weights(points.y()[point], w, 4);
      weights(points.z()[point], w, 8);
      int stencil = points.stencilAt(point);
      float sum = 0;
      for (int k = 0; k < 4; k++) {
        float plane = 0;
        for (int j = 0; j < 4; j++) {
          int i = stencil + k * planeStep + j * rowStep;
          float left = w[0] * padded[i] + w[1] * padded[i + 1];
          plane += w[4 + j] * (left + (w[2] * padded[i + 2] + w[3] * padded[i + 3]));
        }
        sum += w[8 + k] * plane;
      }
      out[point] = sum;
    }
  }

  /** The Lagrange polynomials of the nodes -1, 0, 1 and 2. */
  private static void weights(float t, float[] w, int at) {
    float inner = t * (t - 1) * (1f / 6);
    float outer = (t + 1) * (t - 2) * 0.5f;
    w[at] = inner * (2 - t);
    w[at + 1] = outer * (t - 1);
    w[at + 2] = -outer * t;
    w[at + 3] = inner * (t + 1);
  }

  @Override
  public void difference(float[] padded, int at, int step, float[] out, int outAt, int count) {
    for (int i = at; i < at + count; i++) {
      float near = padded[i + step] - padded[i - step];
      float far = padded[i + 2 * step] - padded[i - 2 * step];
      out[outAt + i - at] = near * NEAR_DIFFERENCE + far * FAR_DIFFERENCE;
    }
  }

  @Override
  public void addSquaredDifferences(
      CellGrid cells, int y, int z, float[] padded, float[] weights, float[] sums) {
    addSquaredDifferences(cells, 0, y, z, padded, weights, sums);
  }

  static void addSquaredDifferences(
      CellGrid cells, int fromX, int y, int z, float[] f, float[] weights, float[] sums) {
    int nx = cells.pencil().nx();
    int out = (z * cells.pencil().ny() + y) * nx;
    int at = cells.indexOf(0, y, z);
    for (int axis = 0; axis < 3; axis++) {
      int step = cells.step(axis);
      for (int x = fromX; x < nx; x++) {
        float ahead = f[at + x + step] - f[at + x];
        float behind = f[at + x - step] - f[at + x];
        sums[out + x] += (ahead * ahead + behind * behind) * weights[axis];
      }
    }
  }
}
