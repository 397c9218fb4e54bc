package org.warpline.internal.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.warpline.internal.numerics.FastLengths;

/** The kernels on the Vector API. */
final class VectorKernels implements Kernels {
  /**
   * At most 256 bits. Runs of neighbouring cells are seldom longer than eight points, and every
   * unaligned load of 512 bits would span two cache lines.
   */
  static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.vectorBitSize() >= 256
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_128;

  /** For rows shorter than a vector; on those it rounds exactly as this class does. */
  private final Kernels shortRows = new ScalarKernels();

  /** Without fused multiply-add, which AVX2 and 64-bit ARM imply, these kernels would crawl. */
  static boolean suitProcessor() {
    return FLOATS.vectorBitSize() >= 256 || "aarch64".equals(System.getProperty("os.arch"));
  }

  @Override
  public String description() {
    return "Vector API, " + FLOATS.vectorBitSize() + " bits";
  }

  @Override
  public LineFft lineFft(int length) {
    boolean fast = length > 1 && FastLengths.contains(length);
    return fast ? new LaneFft(length) : new JTransformsFft(length);
  }

  @Override
  public void copyRows(
      float[] from, int fromAt, int fromStep, float[] to, int toAt, int toStep, int rows) {
    for (int row = 0; row < rows; row++) {
      for (int lane = 0; lane < LANES; lane += FLOATS.length()) {
        fromArray(FLOATS, from, fromAt + row * fromStep + lane)
            .intoArray(to, toAt + row * toStep + lane);
      }
    }
  }

  @Override
  public void mixRows(RowMix mix, float scale, float[] from, float[] to) {
    for (int lane = 0; lane < LANES; lane += FLOATS.length()) {
      mixLanes(mix, scale, from, to, lane);
    }
  }

  private static void mixLanes(RowMix mix, float scale, float[] from, float[] to, int lane) {
    int[] sources = mix.sources;
    float[] w = mix.weights;
    FloatVector factor = broadcast(FLOATS, scale);
    for (int k = 0; k < sources.length / 2; k++) {
      int a = sources[2 * k] + lane;
      int b = sources[2 * k + 1] + lane;
      FloatVector ar = fromArray(FLOATS, from, a);
      FloatVector ai = fromArray(FLOATS, from, a + LANES);
      FloatVector br = fromArray(FLOATS, from, b);
      FloatVector bi = fromArray(FLOATS, from, b + LANES);
      FloatVector real = ar.mul(broadcast(FLOATS, w[8 * k]));
      real = ai.fma(broadcast(FLOATS, w[8 * k + 1]), real);
      real = br.fma(broadcast(FLOATS, w[8 * k + 2]), real);
      real = bi.fma(broadcast(FLOATS, w[8 * k + 3]), real);
      FloatVector imaginary = ar.mul(broadcast(FLOATS, w[8 * k + 4]));
      imaginary = ai.fma(broadcast(FLOATS, w[8 * k + 5]), imaginary);
      imaginary = br.fma(broadcast(FLOATS, w[8 * k + 6]), imaginary);
      imaginary = bi.fma(broadcast(FLOATS, w[8 * k + 7]), imaginary);
      real.mul(factor).intoArray(to, 2 * k * LANES + lane);
      imaginary.mul(factor).intoArray(to, (2 * k + 1) * LANES + lane);
    }
  }

  @Override
  public boolean locate(
      CellGrid cells, int y, int z, float[][] displacement, float scale, CellPoints points) {
    return cells.pencil().nx() < FLOATS.length()
        ? shortRows.locate(cells, y, z, displacement, scale, points)
        : VectorCells.locate(cells, y, z, displacement, scale, points);
  }

  @Override
  public float[] newInterpolationScratch() {
    return new float[VectorTricubic.SCRATCH];
  }

  @Override
  public void interpolate(
      CellGrid cells, float[] padded, CellPoints points, int from, int to, float[] out, float[] w) {
    VectorTricubic.interpolate(cells, padded, points, from, to, out, w);
  }

  @Override
  public void difference(float[] padded, int at, int step, float[] out, int outAt, int count) {
    if (count < FLOATS.length()) {
      shortRows.difference(padded, at, step, out, outAt, count);
      return;
    }
    for (int next = 0; next < count; next += FLOATS.length()) {
      // The last vector overlaps the one before, so that a row needs no scalar tail.
      int x = Math.min(next, count - FLOATS.length());
      int i = at + x;
      FloatVector near =
          fromArray(FLOATS, padded, i + step).sub(fromArray(FLOATS, padded, i - step));
      FloatVector far =
          fromArray(FLOATS, padded, i + 2 * step).sub(fromArray(FLOATS, padded, i - 2 * step));
      near.mul(ScalarKernels.NEAR_DIFFERENCE)
          .add(far.mul(ScalarKernels.FAR_DIFFERENCE))
          .intoArray(out, outAt + x);
    }
  }

  @Override
  public void addSquaredDifferences(
      CellGrid cells, int y, int z, float[] f, float[] weights, float[] sums) {
    int nx = cells.pencil().nx();
    int body = FLOATS.loopBound(nx);
    int out = (z * cells.pencil().ny() + y) * nx;
    int at = cells.indexOf(0, y, z);
    for (int axis = 0; axis < 3; axis++) {
      addSquares(f, at, cells.step(axis), weights[axis], sums, out, body);
    }
    ScalarKernels.addSquaredDifferences(cells, body, y, z, f, weights, sums);
  }

  private static void addSquares(
      float[] f, int at, int step, float weight, float[] sums, int out, int count) {
    for (int x = 0; x < count; x += FLOATS.length()) {
      FloatVector centre = fromArray(FLOATS, f, at + x);
      FloatVector ahead = fromArray(FLOATS, f, at + x + step).sub(centre);
      FloatVector behind = fromArray(FLOATS, f, at + x - step).sub(centre);
      FloatVector squares = ahead.mul(ahead).add(behind.mul(behind));
      fromArray(FLOATS, sums, out + x).add(squares.mul(weight)).intoArray(sums, out + x);
    }
  }
}
