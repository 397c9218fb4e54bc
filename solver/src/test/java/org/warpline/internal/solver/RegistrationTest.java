package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.phantom.Phantom;

/** Whole solves of a textured ball under a known map. */
@Tag("slow")
class RegistrationTest {
  /** The texture pins the map down only in part, and the presets stop early. */
  private static final double RECOVERED = 0.45;

  private static final int POINTS = 32;
  private static final double VOXEL = 2 * Math.PI / POINTS;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "--distance=ncc",
        "--distance=lncc",
        "--distance=mi",
        "--distance=mind",
        "--regulariser=h1",
        "--regulariser=h2",
        "--regulariser=h3",
        "--optimiser=gauss-newton --iterations=5"
      })
  void recoversTheMap(String options) {
    MemoryStore store = Problems.balls(POINTS);
    Problems.solve(store, Problems.settings(Preset.FAST, options));
    assertThat(errorShare(store)).isLessThan(RECOVERED);
  }

  @Test
  void copesWithABiasFieldAndAnotherCurve() {
    MemoryStore store = Problems.balls(POINTS);
    Problems.put(
        store,
        Handover.MOVING,
        (x, y, z) -> Math.pow(Problems.ball(x, y, z), 1.4) * (1 + 0.3 * Math.sin(0.7 * x)));
    Problems.solve(store, Problems.settings(Preset.FAST, "--no-intensity-match"));
    double plain = errorShare(store);
    Problems.solve(store, SolverSettings.of(Preset.FAST));
    assertThat(errorShare(store)).isLessThan(RECOVERED).isLessThan(0.8 * plain);
  }

  @Test
  void mutualInformationCopesWithInvertedContrast() {
    MemoryStore store = Problems.balls(POINTS);
    Problems.put(store, Handover.MOVING, (x, y, z) -> 1 - Problems.ball(x, y, z));
    Problems.solve(store, Problems.settings(Preset.FAST, "--distance=mi"));
    assertThat(errorShare(store)).isLessThan(RECOVERED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMaskHidesALesion(boolean inFixed) {
    MemoryStore store = Problems.balls(POINTS);
    Problems.Smooth image = inFixed ? Problems::bentBall : Problems::ball;
    Problems.put(
        store,
        inFixed ? Handover.FIXED : Handover.MOVING,
        (x, y, z) -> x > 4.4 ? 0 : image.at(x, y, z));
    Problems.solve(store, SolverSettings.of(Preset.FAST));
    double unmasked = errorShare(store);
    Problems.put(
        store, inFixed ? Handover.FIXED_MASK : Handover.MOVING_MASK, (x, _, _) -> x > 3.9 ? 0 : 1);
    Problems.solve(store, SolverSettings.of(Preset.FAST));
    assertThat(errorShare(store)).isLessThan(unmasked / 1.5);
  }

  /** The moving contrast first rises with the fixed one and then falls, under a bias field. */
  @Test
  void mindCopesWithAContrastThatIsNotMonotonic() {
    MemoryStore store = Problems.balls(POINTS);
    Problems.put(
        store,
        Handover.MOVING,
        (x, y, z) ->
            Math.min(3 * Problems.ball(x, y, z), 1.2 - Problems.ball(x, y, z))
                * (1 + 0.3 * Math.sin(0.7 * x)));

    Problems.solve(store, Problems.settings(Preset.FAST, "--distance=ssd"));
    double squared = errorShare(store);
    Problems.solve(store, Problems.settings(Preset.FAST, "--distance=mind"));

    assertThat(errorShare(store)).isLessThan(0.5).isLessThan(squared / 2);
  }

  @Test
  void channelsCountByTheirWeights() {
    MemoryStore store = Problems.balls(POINTS);
    Problems.put(store, Handover.FIXED, Problems::bentBall, Problems::ball);
    Problems.put(store, Handover.MOVING, Problems::ball, Problems::ball);
    Problems.solve(store, Problems.settings(Preset.FAST, "--channel-weights=50,1"));
    assertThat(errorShare(store)).isLessThan(RECOVERED);
    Problems.solve(store, Problems.settings(Preset.FAST, "--channel-weights=1,50"));
    assertThat(errorShare(store)).isGreaterThan(0.85);
  }

  @Test
  void equalImagesGiveTheIdentity() {
    MemoryStore store = Problems.balls(16);
    Problems.put(store, Handover.FIXED, Problems::ball);
    assertThat(Problems.solve(store, SolverSettings.of(Preset.DEFAULT)).converged()).isTrue();
    assertThat(Problems.values(store, Handover.MAP, 0))
        .containsExactly(new float[16 * 16 * 16], within(1e-4f));
  }

  @Test
  void theShiftedPreconditionerHoldsUpAtSmallBeta() {
    MemoryStore store = Problems.balls(32);
    Map.of(Handover.FIXED, Phantom.reference(32), Handover.MOVING, Phantom.subject(32, 1))
        .forEach(
            (name, brain) -> {
              float[] image = brain.render(Problems.WORKERS).image();
              Problems.put(
                  store,
                  name,
                  (x, y, z) ->
                      image[(int) Math.round((z * POINTS * POINTS + y * POINTS + x) / VOXEL)]
                          / Phantom.WHITE_MATTER);
            });
    ToDoubleFunction<String> products =
        options ->
            Problems.solve(
                    store,
                    Problems.settings(
                        Preset.PAPER,
                        "--iterations=4 --gradient-tolerance=0 --beta=1e-5 " + options))
                .hessianMatvecs();
    assertThat(products.applyAsDouble("--preconditioner=shifted"))
        .isLessThan(products.applyAsDouble("--preconditioner=spectral") / 2);
  }

  @ParameterizedTest
  @CsvSource({
    "PAPER, ''",
    "PAPER, --continuation",
    "PAPER, --optimiser=newton",
    "PAPER, --det-bound=0.3",
    "DEFAULT, ''",
    "DEFAULT, --same-subject",
    "PAPER, --symmetric",
    "PAPER, --symmetric --optimiser=newton",
    "ACCURATE, --symmetric --distance=lncc",
    "FAST, --symmetric --distance=ncc",
    "FAST, --symmetric --distance=mind",
    "FAST, --symmetric --distance=mind --optimiser=gauss-newton",
    "ACCURATE, --distance=lncc",
    "FAST, --distance=mind",
    "FAST, --distance=mind --optimiser=gauss-newton",
    "FAST, --optimiser=gauss-newton"
  })
  void theMemoryEstimateIsTight(Preset preset, String options) {
    for (int channels = 1; channels <= 2; channels++) {
      MemoryStore store = Problems.balls(16);
      if (channels == 2) {
        Problems.put(store, Handover.FIXED, Problems::bentBall, Problems::bentBall);
        Problems.put(store, Handover.MOVING, Problems::ball, Problems::ball);
        Problems.put(store, Handover.FIXED_MASK, (_, _, _) -> 1);
        Problems.put(store, Handover.MOVING_MASK, (_, _, _) -> 1);
      }
      SolverSettings settings = Problems.settings(preset, (options + " --iterations=6").strip());
      int estimate =
          new MemoryEstimate(new Shape(16, 16, 16), channels, 2 * channels - 2, settings)
              .pooledFields();
      assertThat((double) Problems.solve(store, settings).peakFields())
          .as("%s %s", options, channels)
          .isBetween(0.9 * estimate, (double) estimate);
    }
  }

  /** The error of the map's first component inside the ball, over that of the identity. */
  private static double errorShare(MemoryStore store) {
    float[] found = Problems.values(store, Handover.MAP, 0);
    double error = 0;
    double size = 0;
    for (int i = 0; i < found.length; i++) {
      double y = i / POINTS % POINTS * VOXEL;
      int plane = i / POINTS / POINTS;
      if (Problems.bentBall(i % POINTS * VOXEL, y, plane * VOXEL) > 0.3) {
        error += Math.abs(found[i] * VOXEL - 0.3 * Math.sin(y));
        size += Math.abs(0.3 * Math.sin(y));
      }
    }

    return error / size;
  }
}
