package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.numerics.SingleRank;

class SolveCommandTest {
  @TempDir Path folder;

  private final StringWriter errors = new StringWriter();

  @Test
  void writesAWholeResultAndRestartsFromIt() throws IOException {
    assertThat(run(new SyntheticCommand(), "--size 18x15x12 --out @/in")).isZero();
    assertThat(run(new SolveCommand(), "--prepared @/in --preset paper --quiet --out @/first"))
        .isZero();
    assertThat(
            run(
                new SolveCommand(),
                "--fixed @/in/fixed.arrow --moving @/in/moving.arrow --preset paper --quiet --iterations 0 --initial-velocity @/first/velocity.arrow --out @/second"))
        .isZero();

    assertThat(Folders.names(folder.resolve("first")))
        .containsExactlyInAnyOrder(
            "velocity.arrow", "map.arrow", "inverse_map.arrow", "metrics.json");
    JsonObject first = JsonObject.read(folder.resolve("first/metrics.json"));
    assertThat(first.object("seconds").toMap())
        .containsKeys("total", "solve", "fft_compute", "fft_comm", "interp_compute", "interp_comm");
    assertThat(JsonObject.read(folder.resolve("second/metrics.json")).number("mismatch_ratio"))
        .isLessThan(0.2)
        .isCloseTo(first.number("mismatch_ratio"), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--fixed @/in/fixed.arrow | --moving",
        "--prepared @/none | fixed.arrow",
        "--prepared @/in --moving @/other/moving.arrow | is not on the grid of",
        "--prepared @/in --beta 0 | --beta must be",
        "--prepared @/in --beta NaN | --beta must be",
        "--prepared @/in --channel-weights 1,2 | one weight for each channel",
        "--prepared @/in --levels 2,1 --iterations 1,2,3 | 3 values for 2",
        "--prepared @/in --det-bound 0.5 --beta 1 | chooses beta itself",
        "--prepared @/in --optimiser adam | lbfgs",
        "--prepared @/in --initial-velocity @/in/fixed.arrow | holds no velocity"
      })
  void aWrongCallIsNamedAndLeavesNothing(String args, String cause) {
    run(new SyntheticCommand(), "--size 8 --out @/in");
    run(new SyntheticCommand(), "--size 6 --out @/other");

    assertThat(run(new SolveCommand(), args + " --quiet --out @/out")).isEqualTo(2);
    assertThat(errors.toString()).contains(cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aGridTooLargeForTheHeapNamesTheRanksThatWouldDo() {
    MemoryEstimate estimate =
        new MemoryEstimate(new Shape(1024, 1024, 1024), 1, 0, SolverSettings.of(Preset.PAPER));
    long heap = Runtime.getRuntime().maxMemory();
    int enough = estimate.ranksFor(heap);

    assertThat(estimate.bytesPerRank(enough)).isLessThanOrEqualTo(heap);
    assertThat(estimate.bytesPerRank(enough - 1)).isGreaterThan(heap);
    assertThatThrownBy(() -> estimate.require(new SingleRank()))
        .hasMessageContaining("on " + enough + " ranks")
        .isInstanceOfSatisfying(
            Failure.class, failure -> assertThat(failure.exitCode()).isEqualTo(137));
  }

  /** An @ stands for the test's folder. */
  private int run(Object command, String args) {
    String[] words =
        Arrays.stream(args.split(" "))
            .map(word -> word.replace("@", folder.toString()))
            .toArray(String[]::new);
    return Commands.run(Commands.parser(command).setErr(new PrintWriter(errors, true)), words);
  }
}
