package org.warpline.internal.cli;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The options of a command that computes: its groups, then threads, progress and help. */
@Command
public final class CommonOptions {
  @Mixin private Flags flags;
  @Mixin private Flags running = new Flags(SharedOptions.RUNNING);

  @Mixin private HelpOptions help = new HelpOptions();

  private @Nullable Progress progress;

  public CommonOptions() {
    this(new OptionGroup[0]);
  }

  public CommonOptions(OptionGroup... groups) {
    flags = new Flags(groups);
  }

  public OptionValues values() {
    return flags.values().over(running.values()).over(help.values());
  }

  public int threads() {
    return SharedOptions.threads(running.values());
  }

  public boolean quiet() {
    return running.values().get(SharedOptions.QUIET);
  }

  public boolean verbose() {
    return help.verbose();
  }

  /** Progress on stderr: a bar on a terminal, plain lines in a log. */
  public Progress progress() {
    if (progress == null) {
      int columns = ProgressBar.terminalColumns();
      if (quiet()) {
        progress = new ProgressLog(System.err, ProgressLog.Detail.WARNINGS, System::nanoTime);
      } else if (verbose()) {
        progress = new ProgressLog(System.err, ProgressLog.Detail.EVERY_STEP, System::nanoTime);
      } else if (columns > 0) {
        progress = new ProgressBar(System.err, columns, System::nanoTime);
      } else {
        progress = new ProgressLog(System.err, ProgressLog.Detail.NOW_AND_THEN, System::nanoTime);
      }
    }
    return progress;
  }
}
