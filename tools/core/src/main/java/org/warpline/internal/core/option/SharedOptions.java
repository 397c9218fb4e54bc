package org.warpline.internal.core.option;

import static org.warpline.internal.core.option.Option.Trait.UNRECORDED;
import static org.warpline.internal.core.option.ValueType.choice;
import static org.warpline.internal.core.option.ValueType.integer;

import org.warpline.internal.core.Preset;

/** The options that more than one stage takes. */
public final class SharedOptions {
  /** Above any machine's cores; it keeps a slip of the finger from exhausting the system. */
  public static final int MAX_THREADS = 4096;

  /** For stages 1 and 2 alike. */
  public static final OptionGroup MAP = new OptionGroup("The map");

  public static final Option<Preset> PRESET =
      MAP.add(
          Option.of(
                  "preset",
                  choice(Preset.values()),
                  "How much time to spend; paper is the published method unchanged.",
                  UNRECORDED)
              .orElse(Preset.DEFAULT));
  public static final Option<Boolean> INCOMPRESSIBLE =
      MAP.add(
          Option.flag(
              "incompressible", "Preserve volume exactly: a rigid alignment, and div v = 0."));

  /** For every command that computes. */
  public static final OptionGroup RUNNING = new OptionGroup("Running");

  public static final Option<Integer> THREADS =
      RUNNING.add(
          "threads",
          integer("N", 1, MAX_THREADS),
          "Threads per process. Default: the cores that this job may use.",
          UNRECORDED);
  public static final Option<Boolean> QUIET =
      RUNNING.add(Option.flag("quiet", "Print only warnings and errors.", UNRECORDED));

  /** For every command. */
  public static final OptionGroup VERBOSITY = new OptionGroup("Verbosity");

  public static final Option<Boolean> VERBOSE =
      VERBOSITY.add(
          Option.flag("verbose", "Print every step, and a stack trace with an error.", UNRECORDED));

  private SharedOptions() {}

  public static int threads(OptionValues values) {
    return values.find(THREADS).orElseGet(SharedOptions::availableCores);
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
}
