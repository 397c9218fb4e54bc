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
import org.warpline.internal.ranks.control.Outcome.Cause;

/**
 * Decides from what the ranks report when the job is over, and whose fault that is. Time is counted
 * in ticks of a second and not by the clock, so a job that is suspended as a whole is no hang.
 */
final class Referee {
  /** How long the others get to fail in the same way as the first. */
  private static final int GRACE_SECONDS = 15;

  /** How long a rank has waited in vain before it counts as blocked. */
  private static final int BLOCKED_SECONDS = 3;

  private static final int CONNECT_SECONDS = 60;
  private static final int NAMES_SHOWN = 4;

  private final List<Player> players;
  private final int timeoutSeconds;
  private int now;
  private int lastJoin;
  private int lastProgress;
  private int firstFailure = -1;
  private int joined;
  private int ended;
  private boolean stopRequested;

  private static final class Player {
    final int rank;
    @Nullable String process;
    @Nullable Outcome outcome;
    long progress;
    boolean waiting = true;
    int lastBeat;
    int lastProgress;

    Player(int rank) {
      this.rank = rank;
    }

    String name() {
      return "rank " + rank + (process == null ? "" : " (" + process + ")");
    }
  }

  Referee(int size, int timeoutSeconds) {
    this.players = IntStream.range(0, size).mapToObj(Player::new).toList();
    this.timeoutSeconds = timeoutSeconds;
  }

  static String timeoutHint(int timeoutSeconds) {
    return timeoutSeconds + " s; if it was only slow, raise --rank-timeout";
  }

  String name(int rank) {
    return players.get(rank).name();
  }

  void tick() {
    now++;
  }

  void joined(int rank, String process) {
    Player player = players.get(rank);
    player.process = process;
    player.lastBeat = now;
    lastJoin = now;
    lastProgress = now;
    joined++;
  }

  boolean allJoined() {
    return joined == players.size();
  }

  void beat(int rank, Note.Beat beat) {
    Player player = players.get(rank);
    player.lastBeat = now;
    player.waiting = beat.waiting();
    stopRequested |= beat.stop();
    if (beat.progress() != player.progress) {
      player.progress = beat.progress();
      player.lastProgress = now;
      lastProgress = now;
    }
  }

  void requestStop() {
    stopRequested = true;
  }

  boolean stopRequested() {
    return stopRequested;
  }

  void ended(int rank, Outcome outcome) {
    Player player = players.get(rank);
    if (player.outcome != null) {
      return;
    }
    player.outcome = outcome;
    lastProgress = now;
    ended++;
    // After a SIGTERM the last rank may take as long over the checkpoint as over any other step.
    if (firstFailure < 0 && outcome.failed() && outcome.exitCode() != Failure.TERMINATED) {
      firstFailure = now;
    }
  }

  boolean allEnded() {
    return ended == players.size();
  }

  /** How the job ends, or nothing while it goes on. */
  Optional<Outcome> verdict() {
    if (!allJoined()) {
      return startVerdict();
    }
    if (allEnded()) {
      return Optional.of(commonOutcome().orElseGet(this::worstOutcome));
    }
    if (firstFailure >= 0
        && (now - firstFailure > GRACE_SECONDS || players.stream().allMatch(this::isHeldUp))) {
      return Optional.of(worstOutcome());
    }
    return silence().or(this::standstill);
  }

  private Optional<Outcome> startVerdict() {
    if (stopRequested) {
      return Optional.of(Outcome.stoppedEarly());
    }
    if (now <= timeoutSeconds) {
      return Optional.empty();
    }
    return blame(
        player -> player.process == null,
        " did not join the world of " + players.size() + " within " + timeoutHint(timeoutSeconds));
  }

  private boolean isHeldUp(Player player) {
    return player.outcome != null
        || (player.waiting && player.lastBeat - player.lastProgress >= BLOCKED_SECONDS);
  }

  private Optional<Outcome> commonOutcome() {
    Outcome first = Objects.requireNonNull(players.getFirst().outcome);
    boolean common =
        first.cause() == Cause.ALL_ALIKE
            && players.stream().allMatch(p -> first.isLike(Objects.requireNonNull(p.outcome)));
    return common ? Optional.of(first) : Optional.empty();
  }

  /** The failure that most likely caused the others. */
  private Outcome worstOutcome() {
    Outcome worst =
        players.stream()
            .map(player -> player.outcome)
            .filter(outcome -> outcome != null && outcome.failed())
            .min(
                Comparator.comparing((Outcome outcome) -> outcome.cause() == Cause.LOST_LINK)
                    .thenComparing(outcome -> outcome.exitCode() == Failure.TERMINATED)
                    .thenComparing(outcome -> outcome.exitCode() != Failure.OUT_OF_MEMORY))
            .orElseThrow();
    return worst.blaming(name(worst.rank()));
  }

  private Optional<Outcome> silence() {
    return players.stream()
        .filter(player -> now - player.lastBeat > timeoutSeconds + 1)
        .findFirst()
        .map(
            player ->
                Outcome.fault(
                    Cause.SILENCE,
                    player.rank,
                    player.name()
                        + " hangs: it has not answered for "
                        + timeoutHint(timeoutSeconds)));
  }

  private Optional<Outcome> standstill() {
    boolean connecting = players.stream().allMatch(player -> player.progress == 0);
    int connectSeconds = CONNECT_SECONDS + players.size() / 4;
    if (connecting && now - lastJoin > connectSeconds) {
      return blame(
          _ -> true,
          " could not connect to each other within "
              + connectSeconds
              + " s; MPJ Express needs TCP ports 25000 to 40000 open between the nodes");
    }
    if (connecting || now - lastProgress <= timeoutSeconds + 1) {
      return Optional.empty();
    }
    String duration = timeoutHint(timeoutSeconds);
    return blame(p -> p.outcome == null && !p.waiting, " hangs: no progress for " + duration)
        .or(() -> blame(p -> p.outcome == null, " hangs: a message has been due for " + duration));
  }

  private Optional<Outcome> blame(Predicate<Player> atFault, String what) {
    List<Player> culprits = players.stream().filter(atFault).toList();
    if (culprits.isEmpty()) {
      return Optional.empty();
    }
    String names =
        culprits.stream().limit(NAMES_SHOWN).map(Player::name).collect(Collectors.joining(", "));
    String others =
        culprits.size() > NAMES_SHOWN ? " and " + (culprits.size() - NAMES_SHOWN) + " more" : "";
    return Optional.of(
        Outcome.fault(Cause.ONE_RANK, culprits.getFirst().rank, names + others + what));
  }
}
