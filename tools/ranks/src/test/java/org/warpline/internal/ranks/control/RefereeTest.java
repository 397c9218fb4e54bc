package org.warpline.internal.ranks.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Failure;

class RefereeTest {
  private static final int TIMEOUT_SECONDS = 100;

  private final Referee referee = new Referee(3, TIMEOUT_SECONDS);
  private int seconds;

  @BeforeEach
  void join() {
    for (int rank = 0; rank < 3; rank++) {
      referee.joined(rank, "p" + rank);
    }
  }

  /** Lets each rank act once a second until there is a verdict, for an hour at most. */
  private Optional<Outcome> play(IntConsumer eachSecond) {
    for (seconds = 0; seconds < 3600 && referee.verdict().isEmpty(); seconds++) {
      for (int rank = 0; rank < 3; rank++) {
        eachSecond.accept(rank);
      }
      referee.tick();
    }
    return referee.verdict();
  }

  private void beat(int rank, long progress, boolean waiting) {
    referee.beat(rank, new Note.Beat(progress, waiting, false));
  }

  private void fail(int rank, int exitCode) {
    referee.ended(rank, Outcome.thrown(rank, new Failure(exitCode, "code " + exitCode, null)));
  }

  @Test
  void slowStepsAreNoHang() {
    assertThat(play(rank -> beat(rank, 1 + seconds / TIMEOUT_SECONDS, rank > 0))).isEmpty();
  }

  @Test
  void theRankThatOthersWaitForIsTheOneThatHangs() {
    Outcome verdict = play(rank -> beat(rank, 5, rank != 2)).orElseThrow();

    assertThat(verdict.message()).startsWith("rank 2 (p2) hangs");
    assertThat(seconds).isBetween(TIMEOUT_SECONDS, TIMEOUT_SECONDS + 3);
  }

  @Test
  void aDeadlockNamesAllThatWait() {
    referee.ended(0, Outcome.SUCCESS);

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

    Outcome verdict = play(rank -> beat(rank, 5, false)).orElseThrow();
    assertThat(verdict.exitCode()).isEqualTo(137);
    assertThat(seconds).isLessThan(20);
  }

  @Test
  void aSlowCheckpointIsWaitedForAndItsFailureIsWhatCounts() {
    fail(1, Failure.TERMINATED);
    fail(2, Failure.TERMINATED);

    Outcome verdict =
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
