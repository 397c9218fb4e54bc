package org.warpline.internal.ranks.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Failure;

class WatchdogTest {
  private static final int TIMEOUT_SECONDS = 100;

  private final Watchdog watchdog = new Watchdog(3, "mpj", TIMEOUT_SECONDS);
  private int seconds;

  @BeforeEach
  void join() {
    for (int rank = 0; rank < 3; rank++) {
      watchdog.joined(rank, "p" + rank);
    }
  }

  /** Lets each rank act once a second until there is a verdict, for an hour at most. */
  private Optional<ExitStatus> play(IntConsumer eachSecond) {
    for (seconds = 0; seconds < 3600 && watchdog.verdict().isEmpty(); seconds++) {
      for (int rank = 0; rank < 3; rank++) {
        eachSecond.accept(rank);
      }
      watchdog.tick(false);
    }
    return watchdog.verdict();
  }

  private void beat(int rank, long progress, boolean waiting) {
    watchdog.beat(rank, new ControlMessage.Heartbeat(progress, waiting, false));
  }

  private void fail(int rank, int exitCode) {
    watchdog.ended(rank, ExitStatus.thrown(rank, new Failure(exitCode, "code " + exitCode, null)));
  }

  @Test
  void slowStepsAreNoHang() {
    assertThat(play(rank -> beat(rank, 1 + seconds / TIMEOUT_SECONDS, rank > 0))).isEmpty();
  }

  @Test
  void theRankThatOthersWaitForIsTheOneThatHangs() {
    ExitStatus verdict = play(rank -> beat(rank, 5, rank != 2)).orElseThrow();

    assertThat(verdict.message()).startsWith("rank 2 (p2) hangs");
    assertThat(seconds).isBetween(TIMEOUT_SECONDS, TIMEOUT_SECONDS + 3);
  }

  @Test
  void aDeadlockNamesAllThatWait() {
    watchdog.ended(0, ExitStatus.SUCCESS);

    assertThat(play(rank -> beat(rank, 5, true)).orElseThrow().message())
        .startsWith("rank 1 (p1), rank 2 (p2) hangs");
  }

  @Test
  void blockedPortsAreNamedAsSuch() {
    assertThat(play(rank -> beat(rank, 0, true)).orElseThrow().message())
        .contains("could not connect", "25000 to 40000");
  }

  @Test
  void aFailureEndsEvenRanksThatAreBusy() {
    fail(1, Failure.OUT_OF_MEMORY);

    ExitStatus verdict = play(rank -> beat(rank, 5, false)).orElseThrow();
    assertThat(verdict.exitCode()).isEqualTo(137);
    assertThat(seconds).isLessThan(20);
  }

  @Test
  void aSlowCheckpointIsWaitedForAndItsFailureIsWhatCounts() {
    fail(1, Failure.TERMINATED);
    fail(2, Failure.TERMINATED);

    ExitStatus verdict =
        play(rank -> {
              beat(rank, 5, false);
              if (seconds == TIMEOUT_SECONDS - 10) {
                fail(0, Failure.BAD_INPUT);
              }
            })
            .orElseThrow();
    assertThat(verdict.message()).isEqualTo("rank 0 (p0): code 2");
  }
}
