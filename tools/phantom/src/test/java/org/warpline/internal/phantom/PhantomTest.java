package org.warpline.internal.phantom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Program;

@Tag("slow")
class PhantomTest {
  private static final Workers ONE = new Workers(1);

  @Test
  void onlyTheLeftThalamusShrinksAndByFifteenPercent() {
    Phantom control = Phantom.subject(80, 3);
    int[] before = counts(control);
    int[] after = counts(control.withShrunkenStructure());
    int label = Phantom.SHRUNKEN_LABEL;
    assertThat(after[label] / (double) before[label]).isCloseTo(0.85, within(0.015));
    for (int other = 2; other < before.length; other++) {
      assertThat(before[other]).isPositive();
      if (other != label) {
        assertThat(after[other]).isEqualTo(before[other]);
      }
    }
  }

  @Test
  void subjectsDifferInShapeButHardlyInTheVolumeOfTheThalamus() {
    double ellipsoidVoxels = 4 / 3.0 * Math.PI * 14 * 20 * 15 / 27;
    for (int seed = 0; seed < 4; seed++) {
      assertThat(counts(Phantom.subject(64, seed))[Phantom.SHRUNKEN_LABEL] / ellipsoidVoxels)
          .isCloseTo(1, within(0.04));
    }
    assertThat(Phantom.subject(24, 1).render(ONE).labels())
        .isNotEqualTo(Phantom.subject(24, 2).render(ONE).labels());
  }

  @Test
  void aStudyHasTheSameBytesForAnyThreadsAndNibabelReadsIt(@TempDir Path folder) throws Exception {
    Phantoms.Specification study = new Phantoms.Specification(32, 2, 7, true);
    Phantoms.write(folder.resolve("one"), study, ONE, Progress.SILENT);
    try (Workers three = new Workers(3)) {
      Phantoms.write(folder.resolve("three"), study, three, Progress.SILENT);
    }
    for (String name : List.of("sub-02.nii.gz", "sub-02_labels.nii.gz", Phantoms.SAMPLESHEET)) {
      assertThat(folder.resolve("one/" + name))
          .hasBinaryContent(Files.readAllBytes(folder.resolve("three/" + name)));
    }
    String script =
        """
        import csv, nibabel
        for row in csv.DictReader(open("samples.csv")):
            image = nibabel.load(row["image"]).get_fdata()
            labels = row["labels"] and int(nibabel.load(row["labels"]).get_fdata().max())
            clear = image.sum() == image[1:-1, 1:-1, 1:-1].sum() > 0
            print(row["sample"], row["group"], image.shape, clear, labels or "none")
        """;
    assertThat(Program.python(List.of("nibabel"), script).in(folder.resolve("one")).succeed().out())
        .isEqualTo(
            """
            sub-01 control (32, 32, 32) True 14
            sub-02 patient (32, 32, 32) True 14
            sub-03 control (32, 32, 32) True none
            """);
  }

  private static int[] counts(Phantom phantom) {
    int[] counts = new int[Brain.LABEL_NAMES.size() + 1];
    for (float label : phantom.render(ONE).labels()) {
      counts[(int) label]++;
    }
    return counts;
  }

  @Test
  void visitsLoseThePlantedVolume(@TempDir Path study) throws IOException {
    try (Workers two = new Workers(2);
        Scratch scratch = new Scratch()) {
      Phantoms.write(
          study, new Phantoms.Specification(64, 2, 1, false, 2, 20), two, Progress.SILENT);
      List<String> rows = Files.readAllLines(study.resolve(Phantoms.SAMPLESHEET));
      assertThat(rows).hasSize(5).first().isEqualTo("sample,image,subject,time,group,age");
      double[] voxels = new double[4];
      for (int i = 0; i < voxels.length; i++) {
        String name = rows.get(i + 1).split(",", -1)[0];
        Volume labels =
            ImageFiles.loadScalar(study.resolve(name + "_labels.nii.gz"), scratch, Progress.SILENT);
        voxels[i] =
            LongStream.range(0, labels.shape().voxels())
                .filter(at -> labels.at(0, at) == Phantom.SHRUNKEN_LABEL)
                .count();
      }
      double years = Double.parseDouble(rows.getLast().split(",", -1)[3]);
      assertThat(voxels[1] / voxels[0]).isCloseTo(1, within(0.03));
      assertThat(voxels[3] / voxels[2]).isCloseTo(Math.pow(0.8, years), within(0.03));
    }
  }
}
