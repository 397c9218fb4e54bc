package org.warpline.internal.bench.scaling;

import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.Pencils;

/**
 * What the synthetic problem costs with the paper preset, from formulas and not from a run. They
 * hold where both sides of the grid of ranks divide the size. See docs/sizing.md.
 *
 * @param size points along each axis
 * @param inRow ranks along x
 * @param inColumn ranks along z
 */
record SizingModel(int size, int inRow, int inColumn) {
  /** Ghost layers on both sides together. */
  private static final int GHOSTS = 4;

  /** The mean of |v| along x and z over one time step, as a fraction of the box. */
  private static final double STEP_FRACTION = 0.008;

  /** A stencil and three fractions. */
  private static final int BYTES_PER_SENT_POINT = 16;

  private static final double COMPUTE_SECONDS_PER_POINT = 3e-6;
  private static final int RANKS_PER_NODE = 32;

  /** 100 Gbit/s. */
  private static final double LINK_BYTES_PER_SECOND = 12.5e9;

  /** Between two ranks of one machine; docs/sizing.md says how they were measured. */
  record Rates(double secondsPerMessage, double bytesPerSecond) {
    static final Rates MPI = new Rates(10e-6, 2.2e9);
    static final Rates MPJ = new Rates(93e-6, 0.8e9);
  }

  /** How often a solve does each thing, in one scalar field or one set of points. */
  record Operations(double ffts, double derivativesPerAxis, double plans, double interpolations) {
    /** The same on every grid, because the Newton and Krylov steps are. */
    static final Operations PAPER = new Operations(60, 20, 23, 116);
  }

  /** What all ranks send together. */
  record Traffic(double messages, double bytes) {
    Traffic times(double count) {
      return new Traffic(count * messages, count * bytes);
    }

    Traffic plus(Traffic other) {
      return new Traffic(messages + other.messages, bytes + other.bytes);
    }
  }

  static SizingModel of(int size, int ranks) {
    Pencils pencils = Pencils.of(new Shape(size, size, size), ranks);
    return new SizingModel(size, pencils.alongX(), pencils.alongZ());
  }

  int ranks() {
    return inRow * inColumn;
  }

  /** An FFT transposes N/2 + 1 complex planes once each way; a derivative, N real ones twice. */
  Traffic transposes(Operations count) {
    Traffic fft = transpose(inRow, size + 2).plus(transpose(inColumn, size + 2));
    Traffic derivatives = transpose(inRow, size).plus(transpose(inColumn, size)).times(2);
    return fft.times(count.ffts).plus(derivatives.times(count.derivativesPerAxis));
  }

  private Traffic transpose(int group, int planes) {
    double leaving = (double) size * size * planes * (group - 1) / group;
    return new Traffic(ranks() * (group - 1.0), Float.BYTES * leaving);
  }

  /** Along an axis that is not cut, a rank fills its ghost layers itself. */
  Traffic ghosts(Operations count) {
    double paddedX = (double) size / inRow + GHOSTS;
    double paddedZ = (double) size / inColumn + GHOSTS;
    double ownX = inRow == 1 ? paddedX : paddedX - GHOSTS;
    double ownZ = inColumn == 1 ? paddedZ : paddedZ - GHOSTS;
    double points = (paddedX * paddedZ - ownX * ownZ) * (size + GHOSTS);
    return new Traffic(neighbours(), Float.BYTES * points).times(ranks() * count.interpolations);
  }

  /**
   * An estimate, since it depends on the velocity. However small a step is, the half of a face's
   * points that move outwards belong to the neighbour. The messages are an upper bound as long as
   * no step is wider than a pencil.
   */
  Traffic scatter(Operations count) {
    int faces = (inRow > 1 ? inRow : 0) + (inColumn > 1 ? inColumn : 0);
    double points = faces * Math.max(0.5, STEP_FRACTION * size) * size * size;
    return new Traffic(
        ranks() * neighbours() * (count.plans + count.interpolations),
        points * (BYTES_PER_SENT_POINT * count.plans + Float.BYTES * count.interpolations));
  }

  private int neighbours() {
    return Math.min(3, inRow) * Math.min(3, inColumn) - 1;
  }

  Traffic perRank(Operations count) {
    return transposes(count).plus(ghosts(count)).plus(scatter(count)).times(1.0 / ranks());
  }

  double computeSeconds() {
    return COMPUTE_SECONDS_PER_POINT * Math.pow(size, 3) / ranks();
  }

  /** On several nodes, a rank sends no faster than its part of the node's link. */
  double communicationSeconds(Rates rates) {
    Traffic sent = perRank(Operations.PAPER);
    double link =
        ranks() > RANKS_PER_NODE
            ? LINK_BYTES_PER_SECOND / RANKS_PER_NODE
            : Double.POSITIVE_INFINITY;
    return sent.messages * rates.secondsPerMessage
        + sent.bytes / Math.min(rates.bytesPerSecond, link);
  }
}
