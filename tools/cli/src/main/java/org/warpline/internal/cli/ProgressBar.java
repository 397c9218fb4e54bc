package org.warpline.internal.cli;

import java.io.PrintStream;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.warpline.internal.core.Progress;

/** One line on a terminal, redrawn in place and erased when the work is done. */
final class ProgressBar implements Progress {
  private static final String ERASE_LINE = "\r\033[K";
  private static final int CELLS = 24;
  private static final long REDRAW_NANOS = 80_000_000;

  private final PrintStream err;
  private final int columns;
  private final LongSupplier clock;
  private final long startNanos;
  private long drawnNanos;
  private double done;
  private String drawnActivity = "";

  ProgressBar(PrintStream err, int columns, LongSupplier clock) {
    this.err = err;
    this.columns = columns;
    this.clock = clock;
    this.startNanos = clock.getAsLong();
    this.drawnNanos = startNanos - REDRAW_NANOS;
  }

  /** Java cannot tell whether stderr is a terminal, so the launcher says; 0 if it is not. */
  static int terminalColumns() {
    return Integer.getInteger("warpline.columns", 0);
  }

  /** What to print before a message, so that it does not follow a half-drawn bar. */
  static String eraseOnTerminal() {
    return terminalColumns() > 0 ? ERASE_LINE : "";
  }

  @Override
  public synchronized void update(double fraction, String activity) {
    if (fraction > done) {
      done = Math.min(1, fraction);
    }
    long now = clock.getAsLong();
    if (done == 1) {
      err.print(ERASE_LINE);
    } else if (now - drawnNanos >= REDRAW_NANOS || !activity.equals(drawnActivity)) {
      drawnNanos = now;
      drawnActivity = activity;
      err.print(ERASE_LINE + line((now - startNanos) / 1_000_000_000));
    }
    err.flush();
  }

  @Override
  public synchronized void warn(String message) {
    err.println(ERASE_LINE + "warning: " + message);
  }

  private String line(long seconds) {
    int filled = (int) (done * CELLS);
    String line =
        String.format(
            Locale.ROOT,
            "[%s%s] %3d%% %d:%02d %s",
            "#".repeat(filled),
            "-".repeat(CELLS - filled),
            (int) (100 * done),
            seconds / 60,
            seconds % 60,
            drawnActivity);
    // A line that wraps cannot be erased.
    return line.substring(0, Math.min(line.length(), columns - 1));
  }
}
