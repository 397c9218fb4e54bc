package org.warpline.internal.report;

/** A linear axis of a chart: the values from low to high lie from start to end of the drawing. */
public record Axis(double low, double high, double start, double end) {
  /** On an axis without length, every value lies in the middle. */
  public double position(double value) {
    return start + (end - start) * (high > low ? (value - low) / (high - low) : 0.5);
  }

  /** A value that is drawn at a point. */
  public record Mark(double value, double x, double y) {}
}
