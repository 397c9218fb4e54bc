package org.warpline.internal.app.pipeline.parameters;

import static org.warpline.internal.core.option.ValueType.integer;
import static org.warpline.internal.core.option.ValueType.text;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.option.ValueType;
import org.warpline.internal.ranks.RankOptions;

/** The parameters of the pipeline that bound or set what its jobs ask for. */
public final class ResourceOptions {
  private static final Pattern AMOUNT =
      Pattern.compile("\\G\\s*(\\d{1,9}(?:\\.\\d+)?)[. ]?\\s*([a-z]+)");
  private static final ValueType<Long> MEGABYTES =
      amount("an amount such as 64GB", Map.of("mb", 1.0, "gb", 1024.0, "tb", 1024.0 * 1024));
  private static final ValueType<Long> MINUTES =
      amount("a time such as 90m or 12h", Map.of("m", 1.0, "min", 1.0, "h", 60.0, "d", 1440.0));

  static final OptionGroup GROUP =
      new OptionGroup("Resources, which otherwise follow from the size of the images");

  public static final Option<Integer> NODES =
      GROUP.add("nodes", integer("N", 1, 65_536), "Nodes of each solve, on SLURM.");
  public static final Option<Integer> THREADS =
      GROUP.add(
          "threads", SharedOptions.THREADS.type(), "Threads of each rank, and of each other task.");
  public static final Option<Long> SOLVE_MEMORY_MB =
      GROUP.add(
          "solve-memory", MEGABYTES, "Memory of each rank on the first attempt, such as 8GB.");
  public static final Option<Long> SOLVE_MINUTES =
      GROUP.add("solve-time", MINUTES, "Time limit of a solve on the first attempt, such as 2h.");
  public static final Option<Integer> MAX_CPUS =
      GROUP.add(
          "max-cpus",
          SharedOptions.THREADS.type(),
          "The most CPUs to use on one machine. Default: all local ones, or 16 on a cluster.");
  public static final Option<Long> MAX_MEMORY_MB =
      GROUP.add(
          "max-memory",
          MEGABYTES,
          "The most memory to use on one machine. Default: all local memory, or 64GB on a cluster.");
  public static final Option<Long> MAX_MINUTES =
      GROUP.add("max-time", MINUTES, "The longest time limit to ask for. Default: 24h.");
  public static final Option<Integer> MAX_RETRIES =
      GROUP.add(
          Option.of(
                  "max-retries",
                  integer("N", 0, 10),
                  "Further attempts of a task, each with twice the memory and time.")
              .orElse(3));

  private ResourceOptions() {}

  public static void check(OptionValues given) {
    int ranks = given.find(RankOptions.RANKS).orElse(Integer.MAX_VALUE);
    if (given.find(NODES).orElse(1) > ranks) {
      throw Failure.badCall(
          "--nodes "
              + given.get(NODES)
              + " is more than --ranks "
              + ranks
              + ": each node needs a rank.");
    }
  }

  /** Memory and time as Nextflow users write them: 8GB, '8 GB', 8.GB, 90m, '1d 12h'. */
  private static ValueType<Long> amount(String expected, Map<String, Double> units) {
    return text(
        "AMOUNT",
        expected,
        text -> {
          Matcher part = AMOUNT.matcher(text.toLowerCase(Locale.ROOT));
          double total = 0;
          int end = 0;
          while (part.find() && units.containsKey(part.group(2))) {
            total += Double.parseDouble(part.group(1)) * units.getOrDefault(part.group(2), 0.0);
            end = part.end();
          }
          return end == text.length() && total > 0
              ? Optional.of((long) Math.ceil(total))
              : Optional.empty();
        });
  }
}
