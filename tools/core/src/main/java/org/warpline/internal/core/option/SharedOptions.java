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
  public static final Option<Boolean> SAME_SUBJECT =
      MAP.add(
          Option.flag(
              "same-subject",
              "Both images show one body: align them rigidly and treat them alike, so that swapping them gives the inverse map."));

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

  public static int availableCores() {
    return CoreCount.available();
  }
}
