package org.warpline.internal.postprocess.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.testing.Outcome;

@Tag("slow")
class TemplateCommandsTest {
  @TempDir private Path folder;
  private final List<String> rows = new ArrayList<>();

  /** Adds a ball that the map p → affine(stretch · p) matches to the template's. */
  private void add(String name, Affine affine, double stretch, double brightness)
      throws IOException {
    Affine whole = affine.after(Affine.scaling(stretch, stretch, stretch));
    Known.image(folder.resolve(name + ".nii"), whole, p -> brightness * Known.ball(p));
    Known.stages(folder.resolve(name), affine, stretch);
    rows.add(String.join(",", name, name + ".nii", name, stretch == 1 ? "" : name));
  }

  private Outcome run(String command, List<String> manifest, String out, int threads)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("manifest.csv"),
            "sample,image,prep,solve\n" + String.join("\n", manifest));
    List<Object> words =
        new ArrayList<>(
            List.of(
                command,
                "--quiet",
                "--threads=" + threads,
                "--manifest=" + file,
                "--out=" + folder.resolve(out)));
    if (command.equals("template-update")) {
      words.add(
          "--template=" + Known.image(folder.resolve("old.nii"), Affine.IDENTITY, Known::ball));
    }
    return Known.postprocess(words.toArray());
  }

  /** The mean distance of an image from the ball under a map, in the ball's own brightness. */
  private double distance(String image, Affine map, double brightness) {
    Grid grid = ImageFiles.header(folder.resolve(image)).grid();
    Affine back = map.inverse();
    Path expected = folder.resolve("expected.nii");
    NiftiWriter.write(expected, Known.volume(grid, p -> Known.ball(back.apply(p[0], p[1], p[2]))));
    float[] wanted = Known.voxels(expected);
    float[] found = Known.voxels(folder.resolve(image));
    double errors = 0;
    double total = 0;
    for (int i = 0; i < found.length; i++) {
      errors += Math.abs(found[i] / brightness - wanted[i]);
      total += wanted[i];
    }
    return errors / total;
  }

  @Test
  void theFirstAverageLiesAtTheMeanCentreAndSkipsBadScans() throws IOException {
    add("a", Affine.translation(80, 0, 0), 1, 1);
    add("b", Affine.translation(0, -30, 8), 1, 3);
    Known.image(folder.resolve("flat.nii"), Affine.IDENTITY, p -> 5);
    Files.writeString(folder.resolve("text.nii"), "not an image");
    rows.addAll(List.of("flat,flat.nii", "text,text.nii", "gone,gone.nii"));
    run("template-start", rows, "start.nii.gz", 1).expect(0);
    assertThat(distance("start.nii.gz", Affine.translation(40, -15, 4), 2)).isLessThan(0.03);
    run("template-start", rows.reversed(), "reversed.nii.gz", 3).expect(0);
    assertThat(folder.resolve("reversed.nii.gz"))
        .hasSameBinaryContentAs(folder.resolve("start.nii.gz"));
    assertThat(run("template-start", rows.subList(2, 5), "none.nii", 1).expect(2).err())
        .contains("none of the 3 scans");
  }

  @Test
  void aRoundMovesTheTemplateToTheMeanOfTheAffineMapsAndVelocities() throws IOException {
    add("a", Affine.translation(9, 0, 0).after(Affine.scaling(1.21, 1, 1)), 1.21, 1);
    add("b", Affine.translation(-5, 4, 0), 0.9801, 1);
    run("template-update", rows, "new.nii.gz", 1).expect(0);
    double stretch = 1.1 * 0.99;
    Affine mean =
        Affine.translation(2, 2, 0).after(Affine.scaling(1.1 * stretch, stretch, stretch));
    assertThat(distance("new.nii.gz", mean, 1)).isLessThan(0.03);
    assertThat(distance("old.nii", mean, 1)).isGreaterThan(0.25);
    run("template-update", rows.reversed(), "reversed.nii.gz", 3).expect(0);
    assertThat(folder.resolve("reversed.nii.gz"))
        .hasSameBinaryContentAs(folder.resolve("new.nii.gz"));
  }

  @Test
  void anAffineRoundLeavesOutAScanThatDoesNotBelong() throws IOException {
    add("a", Affine.translation(1, 0, 0), 1, 1);
    add("b", Affine.translation(2, 0, 0), 1, 1);
    add("c", Affine.translation(6, 0, 0), 1, 1);
    add("giant", Affine.scaling(2, 2, 2), 1, 1);
    run("template-update", rows, "new.nii.gz", 2).expect(0);
    assertThat(distance("new.nii.gz", Affine.translation(3, 0, 0), 1)).isLessThan(0.03);
    JsonObject record = JsonObject.read(folder.resolve("new.json"));
    assertThat(record.number("shift_mm")).isCloseTo(3, within(1e-3));
    assertThat(record.object("left_out").toMap()).containsOnlyKeys("giant");
  }

  @Test
  void aTemplateIsNotWrittenUnderTheNameOfAnotherFormat() throws IOException {
    add("a", Affine.IDENTITY, 1, 1);
    for (String command : List.of("template-start", "template-update")) {
      assertThat(run(command, rows, "t.mgz", 1).expect(2).err()).contains("t.mgz", ".nii.gz");
    }
  }
}
