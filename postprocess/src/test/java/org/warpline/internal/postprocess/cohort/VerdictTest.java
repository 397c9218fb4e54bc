package org.warpline.internal.postprocess.cohort;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.JsonObject;

class VerdictTest {
  @TempDir Path folder;

  @Test
  void aDeformationThatSpoilsTheMatchIsDoubtfulAndFlagsItsSample() throws IOException {
    Path good = Known.summary(folder, "good", Affine.IDENTITY, 1.1, Known::ball, "affine");
    // The scan is as large as the reference, but its map stretches it.
    Path bad =
        Known.summary(
            folder,
            "bad",
            Affine.IDENTITY,
            1.1,
            p -> Known.ball(new double[] {1.1 * p[0], 1.1 * p[1], 1.1 * p[2]}),
            "affine");

    assertThat(metrics("good").text("verdict")).isEqualTo("ok");
    assertThat(metrics("good").list(String.class, "verdict_reasons")).isEmpty();
    assertThat(metrics("bad").text("verdict")).isEqualTo("doubtful");
    assertThat(metrics("bad").list(String.class, "verdict_reasons"))
        .anyMatch(reason -> reason.contains("less alike") && reason.contains("Try "));

    Path sheet =
        Files.write(
            folder.resolve("samples.csv"), List.of("sample,summary", "good," + good, "bad," + bad));
    assertThat(
            Known.postprocess(
                    "cohort",
                    "--samples",
                    sheet,
                    "--manifest",
                    sheet,
                    "--out",
                    folder.resolve("cohort"))
                .expect(0)
                .out())
        .contains("flagged: 1", "bad is flagged: doubtful: ");
  }

  private JsonObject metrics(String sample) {
    return JsonObject.read(folder.resolve("samples").resolve(sample).resolve("metrics.json"));
  }
}
