package org.warpline.internal.ranks;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.control.PeerTable;
import picocli.CommandLine.Option;

/** The options of a command that can run on several ranks. */
public final class RankOptions {
  private static final int DEFAULT_TIMEOUT_SECONDS = 300;

  @Option(
      names = "--ranks",
      paramLabel = "N",
      description =
          "Split the solve over N processes on this machine (default: 1). Under srun each task is"
              + " a rank, and N, if given, must be their number.")
  private @Nullable Integer ranks;

  @Option(
      names = "--rank-timeout",
      paramLabel = "SECONDS",
      description =
          "End all ranks when one has not started, or has made no progress, for this long"
              + " (default: "
              + DEFAULT_TIMEOUT_SECONDS
              + ").")
  private int timeoutSeconds = DEFAULT_TIMEOUT_SECONDS;

  @Option(
      names = "--rank-interface",
      paramLabel = "NAME",
      description = "The network interface over which nodes talk, such as ib0 (default: any).")
  private @Nullable String networkInterface;

  /** The number of ranks that was asked for, or 1. */
  public int ranks() {
    return requestedRanks().orElse(1);
  }

  /** The number of ranks, if one was asked for. */
  public OptionalInt requestedRanks() {
    if (ranks == null) {
      return OptionalInt.empty();
    }
    if (ranks < 1 || ranks > PeerTable.MAX_RANKS) {
      throw Failure.badCall("--ranks must be from 1 to " + PeerTable.MAX_RANKS + ", not " + ranks);
    }
    return OptionalInt.of(ranks);
  }

  int timeoutSeconds() {
    if (timeoutSeconds < 1) {
      throw Failure.badCall("--rank-timeout must be at least 1 second, not " + timeoutSeconds);
    }
    return timeoutSeconds;
  }

  @Nullable String networkInterface() {
    return networkInterface;
  }
}
