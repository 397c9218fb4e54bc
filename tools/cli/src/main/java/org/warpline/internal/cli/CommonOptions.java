package org.warpline.internal.cli;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Progress;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of every command that computes: threads and progress, with help and version. */
@Command
public final class CommonOptions {
  /** Above any machine's cores; it keeps a slip of the finger from exhausting the system. */
  public static final int MOST_THREADS = 4096;

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 900,
      converter = ThreadCount.class,
      description = "Threads per process. Default: the cores that this job may use.")
  private @Nullable Integer threads;

  @Option(names = "--quiet", order = 901, description = "Print only warnings and errors.")
  private boolean quiet;

  @Mixin private HelpOptions help = new HelpOptions();

  private @Nullable Progress progress;

  public int threads() {
    return threads != null ? threads : availableCores();
  }

  public boolean quiet() {
    return quiet;
  }

  public boolean verbose() {
    return help.verbose();
  }

  /** Progress on stderr: a bar on a terminal, plain lines in a log. */
  public Progress progress() {
    if (progress == null) {
      int columns = ProgressBar.terminalColumns();
      if (quiet) {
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

  /** The JVM sees affinity and cgroup limits, but not a SLURM allocation that nothing enforces. */
  public static int availableCores() {
    int cores = Runtime.getRuntime().availableProcessors();
    // SLURM_GTIDS lists the tasks of this step on this node.
    int tasksHere = System.getenv().getOrDefault("SLURM_GTIDS", "0").split(",", -1).length;
    int share = Math.max(1, countIn("SLURM_CPUS_ON_NODE", cores * tasksHere) / tasksHere);
    return Math.min(cores, countIn("SLURM_CPUS_PER_TASK", share));
  }

  private static int countIn(String variable, int otherwise) {
    String text = System.getenv(variable);
    return text != null && text.matches("[1-9][0-9]{0,5}") ? Integer.parseInt(text) : otherwise;
  }

  static final class ThreadCount implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      int count = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
      if (count < 1 || count > MOST_THREADS) {
        throw new TypeConversionException(
            "'" + text + "' is not a whole number from 1 to " + MOST_THREADS);
      }
      return count;
    }
  }
}
