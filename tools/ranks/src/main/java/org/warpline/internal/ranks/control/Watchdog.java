package org.warpline.internal.ranks.control;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.control.ExitStatus.Cause;
import org.warpline.internal.ranks.transport.Transport;

/**
 * Decides from what the ranks report when the job is over, and whose fault that is. Time is counted
 * in ticks of a second and not by the clock, so a job that is suspended as a whole is no hang.
 */
final class Watchdog {
  /** How long the others get to fail in the same way as the first. */
  private static final int GRACE_SECONDS = 15;

  /** How long a rank has waited in vain before it counts as blocked. */
  private static final int BLOCKED_SECONDS = 3;

  private static final int CONNECT_SECONDS = 60;
  private static final int NAMES_SHOWN = 4;

  private final List<RankState> ranks;
  private final String transport;
  private final int timeoutSeconds;
  private int now;
  private int lastJoin;
  private int lastProgress;
  private int firstFailure = -1;
  private int joined;
  private int ended;
  private boolean stopRequested;

  private static final class RankState {
    final int rank;
    @Nullable String process;
    @Nullable ExitStatus status;
    long progress;
    boolean waiting = true;
    int lastBeat;
    int lastProgress;

    RankState(int rank) {
      this.rank = rank;
    }

    String name() {
      return "rank " + rank + (process == null ? "" : " (" + process + ")");
    }
  }

  Watchdog(int size, String transport, int timeoutSeconds) {
    this.transport = transport;
    this.ranks = IntStream.range(0, size).mapToObj(RankState::new).toList();
    this.timeoutSeconds = timeoutSeconds;
  }

  static String timeoutHint(int timeoutSeconds) {
    return timeoutSeconds + " s; if it was only slow, raise --rank-timeout";
  }

  String name(int rank) {
    return ranks.get(rank).name();
  }

  /** A second has passed, in which the coordinator's own process may have had a SIGTERM. */
  void tick(boolean signalled) {
    now++;
    stopRequested |= signalled;
  }

  void joined(int rank, String process) {
    RankState state = ranks.get(rank);
    state.process = process;
    state.lastBeat = now;
    lastJoin = now;
    lastProgress = now;
    joined++;
  }

  boolean allJoined() {
    return joined == ranks.size();
  }

  void beat(int rank, ControlMessage.Heartbeat beat) {
    RankState state = ranks.get(rank);
    state.lastBeat = now;
    state.waiting = beat.waiting();
    stopRequested |= beat.stop();
    if (beat.progress() != state.progress) {
      state.progress = beat.progress();
      state.lastProgress = now;
      lastProgress = now;
    }
  }

  boolean stopRequested() {
    return stopRequested;
  }

  void ended(int rank, ExitStatus status) {
    RankState state = ranks.get(rank);
    if (state.status != null) {
      return;
    }
    state.status = status;
    lastProgress = now;
    ended++;
    // After a SIGTERM the last rank may take as long over the checkpoint as over any other step.
    if (firstFailure < 0 && status.failed() && status.exitCode() != Failure.TERMINATED) {
      firstFailure = now;
    }
  }

  boolean allEnded() {
    return ended == ranks.size();
  }

  /** How the job ends, or nothing while it goes on. */
  Optional<ExitStatus> verdict() {
    if (!allJoined()) {
      return startVerdict();
    }
    if (allEnded()) {
      return Optional.of(commonStatus().orElseGet(this::worstStatus));
    }
    if (firstFailure >= 0
        && (now - firstFailure > GRACE_SECONDS
            || ranks.stream().allMatch(this::isBlockedOrEnded))) {
      return Optional.of(worstStatus());
    }
    return silence().or(this::standstill);
  }

  private Optional<ExitStatus> startVerdict() {
    if (stopRequested) {
      return Optional.of(ExitStatus.stoppedEarly());
    }
    if (now <= timeoutSeconds) {
      return Optional.empty();
    }
    return blame(
        state -> state.process == null,
        " did not join the world of " + ranks.size() + " within " + timeoutHint(timeoutSeconds));
  }

  private boolean isBlockedOrEnded(RankState state) {
    return state.status != null
        || (state.waiting && state.lastBeat - state.lastProgress >= BLOCKED_SECONDS);
  }

  private Optional<ExitStatus> commonStatus() {
    ExitStatus first = Objects.requireNonNull(ranks.getFirst().status);
    boolean common =
        first.cause() == Cause.ALL_ALIKE
            && ranks.stream().allMatch(p -> first.isLike(Objects.requireNonNull(p.status)));
    return common ? Optional.of(first) : Optional.empty();
  }

  /** The failure that most likely caused the others. */
  private ExitStatus worstStatus() {
    ExitStatus worst =
        ranks.stream()
            .map(state -> state.status)
            .filter(status -> status != null && status.failed())
            .min(
                Comparator.comparing((ExitStatus status) -> status.cause() == Cause.LOST_LINK)
                    .thenComparing(status -> status.exitCode() == Failure.TERMINATED)
                    .thenComparing(status -> status.exitCode() != Failure.OUT_OF_MEMORY))
            .orElseThrow();
    return worst.blaming(name(worst.rank()));
  }

  private Optional<ExitStatus> silence() {
    return ranks.stream()
        .filter(state -> now - state.lastBeat > timeoutSeconds + 1)
        .findFirst()
        .map(state -> ExitStatus.silent(state.rank, state.name(), timeoutSeconds));
  }

  private Optional<ExitStatus> standstill() {
    boolean connecting = ranks.stream().allMatch(state -> state.progress == 0);
    int connectSeconds = CONNECT_SECONDS + ranks.size() / 4;
    if (connecting && now - lastJoin > connectSeconds) {
      return blame(
          _ -> true,
          " could not connect to each other within "
              + connectSeconds
              + " s; "
              + (transport.equals(Transport.MPJ)
                  ? "MPJ Express needs TCP ports 25000 to 40000 open between the nodes"
                  : "check that this launcher can start other MPI programs"));
    }
    if (connecting || now - lastProgress <= timeoutSeconds + 1) {
      return Optional.empty();
    }
    String duration = timeoutHint(timeoutSeconds);
    return blame(p -> p.status == null && !p.waiting, " hangs: no progress for " + duration)
        .or(() -> blame(p -> p.status == null, " hangs: a message has been due for " + duration));
  }

  private Optional<ExitStatus> blame(Predicate<RankState> atFault, String what) {
    List<RankState> culprits = ranks.stream().filter(atFault).toList();
    if (culprits.isEmpty()) {
      return Optional.empty();
    }
    String names =
        culprits.stream().limit(NAMES_SHOWN).map(RankState::name).collect(Collectors.joining(", "));
    String others =
        culprits.size() > NAMES_SHOWN ? " and " + (culprits.size() - NAMES_SHOWN) + " more" : "";
    return Optional.of(
        ExitStatus.fault(Cause.ONE_RANK, culprits.getFirst().rank, names + others + what));
  }
}
