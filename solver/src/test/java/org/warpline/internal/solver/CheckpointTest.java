package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.numerics.SingleRank;
import org.warpline.internal.solver.checkpoint.Checkpointing;
import org.warpline.internal.testing.Checkout;

@Tag("slow")
class CheckpointTest {
  @TempDir Path folder;

  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "PAPER, --continuation",
    "PAPER, --det-bound=0.4 --iterations=2",
    "FAST, '--same-subject --levels=1.3,1 --iterations=2,3'",
    "FAST, '--levels=1.3,1 --iterations=3,7'"
  })
  void aSolveStoppedBeforeEveryStepEndsWithTheSameBits(Preset preset, String options) {
    SolverSettings settings = Problems.settings(preset, options);
    MemoryStore store = Problems.balls(20);
    Problems.put(store, Handover.MOVING_MASK, (x, _, _) -> x > 4 ? 0 : 1);
    SolverSummary undisturbed = Problems.solve(store, settings);
    float[] expected = Problems.values(store, Handover.MAP, 1);
    store.remove(Handover.MAP);

    int stops = 0;
    SolverSummary metrics = null;
    while (metrics == null) {
      try {
        metrics = solve(store, settings, 1);
      } catch (Failure stopped) {
        assertThat(stopped.exitCode()).isEqualTo(Failure.TERMINATED);
        stops++;
      }
    }

    assertThat(stops).isEqualTo(undisturbed.history().size() - 1);
    assertThat(Problems.values(store, Handover.MAP, 1)).isEqualTo(expected);
    assertThat(metrics.history()).isEqualTo(undisturbed.history());
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"settings", "image", "mask", "cut-off", "flipped", "index"})
  void anotherOrDamagedCheckpointIsNotUsed(String change) throws IOException {
    MemoryStore store = Problems.balls(12);
    SolverSettings settings = SolverSettings.of(Preset.PAPER);
    assertThatThrownBy(() -> solve(store, settings, 1)).hasMessageContaining(folder.toString());
    switch (change) {
      case "image" ->
          Problems.put(
              store,
              Handover.MOVING,
              (x, y, z) -> Problems.ball(x, y, z) + (x + y + z == 0 ? 1e-3 : 0));
      case "mask" -> Problems.put(store, Handover.FIXED_MASK, (_, _, _) -> 1);
      case "cut-off" -> Files.writeString(folder.resolve("checkpoint-state-1.arrow"), "ARROW1");
      case "flipped" -> {
        byte[] state = Files.readAllBytes(folder.resolve("checkpoint-state-1.arrow"));
        state[state.length / 2] ^= 1;
        Files.write(folder.resolve("checkpoint-state-1.arrow"), state);
      }
      case "index" -> Files.writeString(folder.resolve("checkpoint.json"), "{");
      default -> {
        // Only the settings change, below.
      }
    }
    SolverSettings now =
        change.equals("settings") ? Problems.settings(Preset.PAPER, "--beta=0.02") : settings;

    assertThat(solve(store, now, 1000).resumed()).isFalse();
    assertThat(warnings).singleElement().asString().contains("checkpoint.json", "starting afresh");
  }

  @ParameterizedTest
  @CsvSource({"--iterations=3, true", "--iterations=3 --continuation, false"})
  void anOptionThatIsNewerThanTheCheckpointMustBeOff(String options, boolean resumes)
      throws IOException {
    MemoryStore store = Problems.balls(12);
    assertThatThrownBy(() -> solve(store, Problems.settings(Preset.PAPER, "--iterations=3"), 1))
        .hasMessageContaining("stopped");
    Path index = folder.resolve("checkpoint.json");
    String older = Files.readString(index).replace("\"continuation\": false,", "");
    assertThat(older).doesNotContain("continuation");
    Files.writeString(index, older);

    solve(store, Problems.settings(Preset.PAPER, options), 1000);

    assertThat(warnings).hasSize(resumes ? 0 : 1);
  }

  /** Generations count the checkpoints: one for the level, and one for each step that was due. */
  @ParameterizedTest
  @CsvSource({"0, 4", "3600, 1"})
  void theIntervalSetsHowOftenALevelIsSaved(int seconds, int checkpoints) throws IOException {
    String options = "--iterations=3 --gradient-tolerance=1e-9 --checkpoint-interval=" + seconds;
    solve(Problems.balls(12), Problems.settings(Preset.PAPER, options), 1000);

    assertThat(Folders.names(folder)).contains("checkpoint-start-" + checkpoints + ".arrow");
  }

  @Test
  void aNewerFormatIsRefusedByName() throws IOException {
    Files.writeString(folder.resolve("checkpoint.json"), "{\"format_version\": 2}");
    assertThatThrownBy(() -> solve(Problems.balls(8), SolverSettings.of(Preset.PAPER), 1000))
        .hasMessageContainingAll("checkpoint.json", "format 2", "Upgrade");
  }

  @Test
  void discardingLeavesOtherFiles() throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "mine");
    solve(Problems.balls(8), SolverSettings.of(Preset.PAPER), 1000);
    assertThat(folder.resolve("checkpoint.json")).exists();
    new Checkpointing(folder, () -> false).discard();
    assertThat(Folders.names(folder)).containsExactly("notes.txt");
  }

  /** Never write these files anew: they stand for what users have stored. */
  @Test
  void theCheckpointOfFormatOneOpens() throws IOException {
    Path stored = Checkout.root().resolve("solver/src/test/resources/checkpoint-format-1");
    for (String name : Folders.names(stored.resolve("checkpoint"))) {
      Files.copy(stored.resolve("checkpoint").resolve(name), folder.resolve(name));
    }
    SolverSettings settings = Problems.settings(Preset.PAPER, "--optimiser=lbfgs --det-bound=0.5");
    ArrowStore images = new ArrowStore(stored);

    SolverSummary resumed = solve(images, new MemoryStore(new Scratch()), settings, 1000);
    new Checkpointing(folder, () -> false).discard();
    SolverSummary afresh = solve(images, new MemoryStore(new Scratch()), settings, 1000);

    assertThat(resumed.resumed()).isTrue();
    assertThat(resumed.mismatchRatio()).isCloseTo(afresh.mismatchRatio(), within(1e-3));
    assertThat(warnings).isEmpty();
  }

  private SolverSummary solve(MemoryStore store, SolverSettings settings, int steps) {
    return solve(store, store, settings, steps);
  }

  /** Asks for a stop once so many points have been left. */
  private SolverSummary solve(VolumeStore in, VolumeStore out, SolverSettings settings, int steps) {
    AtomicInteger asked = new AtomicInteger();
    Progress progress =
        new Progress() {
          @Override
          public void update(double fraction, String activity) {
            assertThat(fraction).isBetween(0.0, 1.0);
          }

          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    Checkpointing checkpointing = new Checkpointing(folder, () -> asked.incrementAndGet() > steps);
    return Solver.solve(
        in, out, settings, new SingleRank(), Problems.WORKERS, progress, checkpointing);
  }
}
