package org.warpline.internal.app.samplesheet;

/** The unit of a column of times. */
public enum TimeScale {
  YEARS(1),
  MONTHS(12),
  WEEKS(365.25 / 7),
  DAYS(365.25);

  private final double perYear;

  TimeScale(double perYear) {
    this.perYear = perYear;
  }

  double years(double time) {
    return time / perYear;
  }
}
