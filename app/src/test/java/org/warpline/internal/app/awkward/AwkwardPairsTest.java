package org.warpline.internal.app.awkward;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.api.Distance;
import org.warpline.api.Model;
import org.warpline.api.Registration;
import org.warpline.api.Result;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.phantom.Phantom;

/** With no option an ordinary pair comes out right, and a wrong result is called doubtful. */
@org.junit.jupiter.api.Tag("slow")
class AwkwardPairsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "CT_WITH_TABLE")
  void isRightWithNoOption(AwkwardPair pair) {
    Result result = pair.registration(folder).run(folder.resolve("out"));

    assertThat(pair.errorMm(result)).isLessThan(pair == AwkwardPair.PET ? 3 : 1.5);
    assertThat(reasons(result)).isEmpty();
    boolean unlike =
        Set.of(AwkwardPair.OTHER_CONTRAST, AwkwardPair.PET, AwkwardPair.SLAB).contains(pair);
    assertThat(metrics(result).text("distance")).isEqualTo(unlike ? "mind" : "ssd");
  }

  @ParameterizedTest
  @EnumSource(names = {"PET", "SLAB", "CT_WITH_TABLE"})
  void isRightWithARigidModel(AwkwardPair pair) {
    Result result = pair.registration(folder).model(Model.RIGID).run(folder.resolve("out"));

    assertThat(pair.errorMm(result)).isLessThan(1);
    assertThat(reasons(result)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "CT_WITH_TABLE")
  void isDoubtfulWhenComparedNaively(AwkwardPair pair) {
    Result result =
        pair.registration(folder)
            .option("--no-auto-mask", "true")
            .distance(Distance.SSD)
            .option("--iterations", "8")
            .run(folder.resolve("out"));

    assertThat(metrics(result).text("verdict")).isEqualTo("doubtful");
    assertThat(reasons(result))
        .anyMatch(reason -> reason.matches(".*(--no-auto-mask|--distance).*"));
  }

  @Test
  void theOverlapShowsTheHalfThatBothImagesHave() {
    Result result =
        AwkwardPair.HEMISPHERE.registration(folder).model(Model.RIGID).run(folder.resolve("out"));

    try (Scratch scratch = new Scratch()) {
      Volume overlap =
          ImageFiles.loadScalar(
              result.folder().resolve("overlap.nii.gz"), scratch, Progress.SILENT);
      assertThat(overlap.get(0, 42, 32, 36)).isEqualTo(1);
      assertThat(overlap.get(0, 22, 32, 36)).isZero();
    }
  }

  @Test
  void aUsersMaskWins() {
    Registration registration = AwkwardPair.HEMISPHERE.registration(folder).model(Model.RIGID);
    Result result =
        registration
            .option("--fixed-mask", folder.resolve("fixed.nii").toString())
            .run(folder.resolve("out"));

    try (Scratch scratch = new Scratch()) {
      Volume overlap =
          ImageFiles.loadScalar(
              result.folder().resolve("overlap.nii.gz"), scratch, Progress.SILENT);
      assertThat(overlap.get(0, 22, 32, 36)).isEqualTo(1);
    }
  }

  @Test
  void aKneeOntoABrainIsDoubtful() {
    Path brain = folder.resolve("brain.nii");
    Path knee = folder.resolve("knee.nii");
    try (Workers workers = new Workers(2)) {
      Phantom.reference(48).write(brain, folder.resolve("labels.nii"), workers);
      Phantom.wrongAnatomy(48, 1).write(knee, folder.resolve("labels.nii"), workers);
    }
    List<String> warnings = new ArrayList<>();
    org.warpline.api.Listener listener =
        new org.warpline.api.Listener() {
          @Override
          public void warning(String message) {
            warnings.add(message);
          }
        };

    Result result =
        Registration.of(brain, knee)
            .option("--preset", "fast")
            .listener(listener)
            .run(folder.resolve("out"));

    assertThat(reasons(result)).anyMatch(reason -> reason.contains("same anatomy"));
    assertThat(warnings).anyMatch(warning -> warning.contains("doubtful"));
  }

  private static JsonObject metrics(Result result) {
    return JsonObject.read(result.folder().resolve("metrics.json"));
  }

  private static List<String> reasons(Result result) {
    return metrics(result).list(String.class, "verdict_reasons");
  }
}
