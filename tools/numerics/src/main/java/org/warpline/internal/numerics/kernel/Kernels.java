package org.warpline.internal.numerics.kernel;

/**
 * The inner loops of the solver. Each gives a point the same bits wherever in a row or tile it
 * lies, so results do not depend on the partition.
 *
 * <p>A tile holds {@link #LANES} lines side by side: point j of every line is row j. A complex
 * point takes two rows, the real part first.
 */
public interface Kernels {
  int LANES = 16;

  /** Floats that a padded pencil, and each array of points, must have beyond its end. */
  int SLACK = 16;

  /** Marks a point whose cell is not in the pencil. */
  int ELSEWHERE = -1;

  /** The fastest kernels that this JVM and processor can run. */
  static Kernels best() {
    return KernelChoice.BEST;
  }

  static Kernels plain() {
    return new ScalarKernels();
  }

  /** A few words for people, such as "Vector API, 256 bits". */
  String description();

  LineFft lineFft(int length);

  /** Copies {@code rows} runs of {@link #LANES} floats. */
  void copyRows(float[] from, int fromAt, int fromStep, float[] to, int toAt, int toStep, int rows);

  void mixRows(RowMix mix, float scale, float[] from, float[] to);

  /**
   * Finds the cell of each point of one x row, displaced by {@code scale} times its displacement.
   *
   * @return whether any point is marked {@link #ELSEWHERE}
   */
  boolean locate(
      CellGrid cells, int y, int z, float[][] displacement, float scale, CellPoints points);

  /** Room for {@link #interpolate}, for one thread. */
  float[] newInterpolationScratch();

  /** Tricubic Lagrange interpolation at the points {@code from} to {@code to}. */
  void interpolate(
      CellGrid cells,
      float[] padded,
      CellPoints points,
      int from,
      int to,
      float[] out,
      float[] scratch);

  /** Fourth-order central differences between points {@code step} apart, for one row. */
  void difference(float[] padded, int at, int step, float[] out, int outAt, int count);

  /** Adds to one x row the squared differences to its six neighbours, weighted by axis. */
  void addSquaredDifferences(
      CellGrid cells, int y, int z, float[] padded, float[] weights, float[] sums);
}
