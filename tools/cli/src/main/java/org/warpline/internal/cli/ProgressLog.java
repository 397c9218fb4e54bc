package org.warpline.internal.cli;

import java.io.PrintStream;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.warpline.internal.core.Progress;

/** Progress as plain lines, for a log. */
final class ProgressLog implements Progress {
  enum Detail {
    WARNINGS,
    NOW_AND_THEN,
    EVERY_STEP
  }

  private static final long MIN_GAP_NANOS = 1_000_000_000L;
  private static final long HEARTBEAT_NANOS = 30_000_000_000L;

  private final PrintStream err;
  private final Detail detail;
  private final LongSupplier clock;
  private final long startNanos;
  private long printedNanos;
  private double done;
  private String printedActivity = "";

  ProgressLog(PrintStream err, Detail detail, LongSupplier clock) {
    this.err = err;
    this.detail = detail;
    this.clock = clock;
    this.startNanos = clock.getAsLong();
    // The first line waits, so that a wrong input gets its error and nothing else.
    this.printedNanos = startNanos;
  }

  @Override
  public synchronized void update(double fraction, String activity) {
    if (fraction > done) {
      done = Math.min(1, fraction);
    }
    long now = clock.getAsLong();
    if (isDue(activity, now - printedNanos)) {
      printedNanos = now;
      printedActivity = activity;
      err.println(
          String.format(
              Locale.ROOT,
              "%3d%% %7.2f s  %s",
              (int) (100 * done),
              (now - startNanos) / 1e9,
              activity));
    }
  }

  @Override
  public void warn(String message) {
    err.println("warning: " + message);
  }

  private boolean isDue(String activity, long silentNanos) {
    boolean isNews = !activity.equals(printedActivity);
    return switch (detail) {
      case WARNINGS -> false;
      case NOW_AND_THEN -> silentNanos >= (isNews ? MIN_GAP_NANOS : HEARTBEAT_NANOS);
      case EVERY_STEP -> isNews || silentNanos >= HEARTBEAT_NANOS;
    };
  }
}
