package org.warpline.internal.ranks;

import static org.warpline.internal.core.option.Option.Trait.UNRECORDED;
import static org.warpline.internal.core.option.ValueType.choice;
import static org.warpline.internal.core.option.ValueType.integer;
import static org.warpline.internal.core.option.ValueType.text;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.ranks.control.PeerTable;

/** The options of a command that can run on several ranks. None changes the result. */
public record RankOptions(OptionValues values) {
  public static final OptionGroup GROUP = new OptionGroup("Ranks");

  public static final Option<Integer> RANKS =
      GROUP.add(
          "ranks",
          integer("N", 1, PeerTable.MAX_RANKS),
          "Split the solve over this many processes. Under srun or mpiexec each task is a rank, and this, if given, must be their number.",
          UNRECORDED);
  private static final Option<Integer> TIMEOUT_SECONDS =
      GROUP.add(
          Option.of(
                  "rank-timeout",
                  integer("SECONDS", 1, Integer.MAX_VALUE),
                  "End all ranks when one has not started, or has made no progress, for this many seconds.",
                  UNRECORDED)
              .orElse(300));
  private static final Option<String> INTERFACE =
      GROUP.add(
          "rank-interface",
          text("NAME"),
          "The network interface over which nodes talk, such as ib0. Default: any.",
          UNRECORDED);

  private static final Option<TransportChoice> TRANSPORT =
      GROUP.add(
          Option.of(
                  "transport",
                  choice(TransportChoice.values()),
                  "What ranks talk through: the site's MPI, or MPJ Express. auto is MPI under mpiexec and srun --mpi=pmi2|pmix.",
                  UNRECORDED)
              .orElse(TransportChoice.AUTO));

  enum TransportChoice {
    AUTO,
    MPI,
    MPJ
  }

  /** The number of ranks that was asked for, or 1. */
  public int ranks() {
    return requestedRanks().orElse(1);
  }

  /** The number of ranks, if one was asked for. */
  public OptionalInt requestedRanks() {
    return values.find(RANKS).map(OptionalInt::of).orElse(OptionalInt.empty());
  }

  /** Fails unless ranks that --ranks starts would have their transport. */
  public void requireLaunchable() {
    Starter.OWN.transport(transport());
  }

  TransportChoice transport() {
    return values.get(TRANSPORT);
  }

  int timeoutSeconds() {
    return values.get(TIMEOUT_SECONDS);
  }

  @Nullable String networkInterface() {
    return values.find(INTERFACE).orElse(null);
  }
}
