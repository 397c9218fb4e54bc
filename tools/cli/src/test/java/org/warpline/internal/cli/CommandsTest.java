package org.warpline.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.option.SharedOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

class CommandsTest {
  private final StringWriter printed = new StringWriter();

  @Command(name = "probe")
  static final class Probe implements Callable<Integer> {
    @Mixin CommonOptions common = new CommonOptions(SharedOptions.MAP);
    private final Runnable work;

    Probe(Runnable work) {
      this.work = work;
    }

    @Override
    public Integer call() {
      work.run();
      return 0;
    }
  }

  @Test
  void optionsReachTheCommand() {
    Probe probe = new Probe(() -> {});
    assertThat(run(probe, "--threads", "3", "--preset", "Fast")).isZero();
    assertThat(probe.common.threads()).isEqualTo(3);
    assertThat(probe.common.values().get(SharedOptions.PRESET)).isEqualTo(Preset.FAST);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "two", "1.5", "99999999999"})
  void aWrongThreadCountIsAWrongCall(String count) {
    assertThat(run(new Probe(() -> {}), "--threads=" + count)).isEqualTo(2);
    assertThat(printed.toString()).contains("--threads", count).hasLineCount(2);
  }

  @Test
  void aWrongPresetListsTheRightOnesAsTheyAreTyped() {
    assertThat(run(new Probe(() -> {}), "--preset", "quick")).isEqualTo(2);
    assertThat(printed.toString()).contains("quick", "fast, default, accurate, paper");
  }

  @Test
  void aMistypedOptionGetsASuggestion() {
    assertThat(run(new Probe(() -> {}), "--thread", "2")).isEqualTo(2);
    assertThat(printed.toString()).contains("Did you mean --threads?");
  }

  @Test
  void aFailureKeepsItsCodeThroughWrappers() {
    assertThat(throwing(new CompletionException(Failure.noUsableMap("it folds")))).isEqualTo(3);
    assertThat(printed.toString()).isEqualTo("error: it folds\n");
  }

  @Test
  void runningOutOfMemoryGivesTheCodeThatNextflowRetries() {
    assertThat(throwing(new CompletionException(new OutOfMemoryError()))).isEqualTo(137);
    assertThat(printed.toString()).startsWith("error: out of memory").hasLineCount(2);
  }

  @Test
  void troubleWithFilesIsNotOurFault() {
    assertThat(throwing(new UncheckedIOException(new AccessDeniedException("/a/b")))).isEqualTo(2);
    assertThat(throwing(new UncheckedIOException(new IOException("No space left")))).isEqualTo(2);
    assertThat(printed.toString()).contains("/a/b: permission denied", "No space left");
  }

  @Test
  void aFaultShowsItsStackOnlyWhenVerbose() {
    assertThat(throwing(new IllegalStateException("odd"))).isEqualTo(1);
    assertThat(printed.toString()).contains("odd").doesNotContain("\tat ");
    assertThat(throwing(new IllegalStateException("odd"), "--verbose")).isEqualTo(1);
    assertThat(printed.toString()).contains("\tat ");
  }

  @Test
  void theVersionIsTheBuilds() {
    assertThat(run(new Probe(() -> {}), "--version")).isZero();
    assertThat(printed.toString()).matches("warpline \\d+\\.\\d+\\.\\d+\\S*\n");
  }

  private int throwing(RuntimeException thrown, String... args) {
    return run(
        new Probe(
            () -> {
              throw thrown;
            }),
        args);
  }

  private int run(Probe probe, String... args) {
    PrintWriter writer = new PrintWriter(printed, true);
    return Commands.run(Commands.parser(probe).setOut(writer).setErr(writer), args);
  }
}
