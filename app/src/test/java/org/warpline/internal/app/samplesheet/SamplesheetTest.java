package org.warpline.internal.app.samplesheet;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.table.FileRole;

class SamplesheetTest {
  @TempDir Path folder;
  private Findings findings = new Findings();

  @BeforeEach
  void makeScans() throws IOException {
    touch("a.nii", "scans/b.nii.gz");
  }

  private void touch(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.createFile(folder.resolve(name));
    }
  }

  private List<Sample> read(Path input, String... covariates) {
    findings = new Findings();
    List<Sample> samples =
        new SampleSource(input, null, "T1w", List.of(covariates), null).read(findings);
    findings.refuseIfAny(input);
    return samples;
  }

  private Path sheet(String text, Charset charset) throws IOException {
    return Files.write(folder.resolve("samples.csv"), text.getBytes(charset));
  }

  @Test
  void readsASheetAsAEuropeanExcelSavesIt() throws IOException {
    String text =
        "Study 7;;;;\r\n\r\n Sample ;IMAGE;Labels;Group;Age\r\n"
            + "\"Zoë; \"\"$x\"\"\";./a.nii;NA;Control;31,5\r\n;;;;\r\n"
            + "007;scans\\b.nii.gz ;a.nii;control.;n/a\r\n";
    List<Sample> samples = read(sheet(text, UTF_16));

    assertThat(samples).extracting(Sample::name).containsExactly("Zoë; \"$x\"", "007");
    assertThat(samples.get(0).files()).isEqualTo(Map.of(FileRole.IMAGE, folder.resolve("a.nii")));
    assertThat(samples.get(1).channels()).containsExactly(folder.resolve("scans/b.nii.gz"));
    assertThat(samples)
        .extracting(Sample::traits)
        .containsExactly(Map.of("group", "control", "age", "31.5"), Map.of("group", "control"));
  }

  @Test
  void listsAllProblemsByRow() throws IOException {
    String text =
        """
        sample,image,group,age
        one,a.nii,x,1
        ONE,a.nii,x,2

        ../up,gone.nii,x,3
        ,,x,forty
        five,scans,x,5,6
        """;
    assertThatThrownBy(() -> read(sheet(text, UTF_8)))
        .isInstanceOf(Failure.class)
        .message()
        .containsSubsequence(
            "samples.csv: 8 problems",
            "row 3: duplicate sample 'ONE': also in row 2",
            "row 5: sample '../up' cannot name a folder",
            "row 5: image " + folder.resolve("gone.nii") + ": no such file",
            "row 6: age 'forty' is not a number",
            "row 6: image is empty",
            "row 6: sample is empty",
            "row 7: has 5 cells",
            "row 7: image " + folder.resolve("scans") + ": is a folder");
  }

  @ParameterizedTest
  @ValueSource(strings = {".", "..", "/etc/x", "a\\b", "\"two\nlines\"", "bell\u0007s"})
  void refusesANameThatIsNoSingleFolder(String name) {
    assertThatThrownBy(() -> read(sheet("sample,image\n" + name + ",a.nii\n", UTF_8)))
        .hasMessageContaining("row 2: sample '");
  }

  @Test
  void findsTheCodePageFromTheScansNames() throws IOException {
    touch("Иван.nii");
    Path file = sheet("sample,image\nИван,Иван.nii\n", Charset.forName("windows-1251"));
    assertThat(read(file)).extracting(Sample::name).containsExactly("Иван");
    assertThat(findings.warnings()).singleElement().asString().contains("windows-1251");
  }

  @Test
  void warnsOfAMisspeltColumnAndRefusesAnUnknownCovariate() throws IOException {
    Path file = sheet("sample,image,lables,age\none,a.nii,a.nii,3\n", UTF_8);
    assertThat(read(file, "Age").getFirst().traits()).containsOnlyKeys("age");
    assertThat(findings.warnings()).singleElement().asString().contains("'lables'");
    assertThatThrownBy(() -> read(file, "sex")).hasMessageContaining("--covariates names 'sex'");
  }

  @Test
  void refusesMoreRowsThanTheLimit() {
    String text = "sample,image\n" + "s,a.nii\n".repeat(SampleSource.MAX_SAMPLES + 1);
    assertThatThrownBy(() -> read(sheet(text, UTF_8))).hasMessageContaining("limit of 100000 rows");
  }

  @Test
  void namesTheMatchesOfAPatternByWhatItLeavesOpen() throws IOException {
    touch(
        "[1]/s1/mri/T1.mgz",
        "[1]/s2/mri/T1.mgz",
        "[1]/x.hdr",
        "[1]/x.img",
        "[1]/._x.nii",
        "[1]/x.json");
    assertThat(read(folder.resolve("[1]/*/mri/T1.mgz")))
        .extracting(Sample::name)
        .containsExactly("s1", "s2");
    assertThat(read(folder.resolve("[1]"))).extracting(Sample::name).containsExactly("x");
    assertThat(read(folder.resolve("**/*.nii*")))
        .extracting(Sample::name)
        .containsExactly("a", "scans_b");
    assertThatThrownBy(() -> read(folder.resolve("*.mha"))).hasMessageContaining("has no images");
    assertThatThrownBy(() -> read(folder.resolve("a.nii"))).hasMessageContaining("in quotes");
  }

  @Test
  void readsABidsFolderWithItsParticipants() throws IOException {
    touch(
        "sub-01/anat/sub-01_T1w.nii.gz",
        "sub-01/anat/sub-01_T1w.json",
        "sub-01/anat/sub-01_T2w.nii.gz",
        "sub-02/ses-a/anat/sub-02_ses-a_run-1_T1w.nii",
        "sub-03/func/sub-03_bold.nii",
        "derivatives/sub-01/anat/sub-01_T1w.nii.gz");
    Files.writeString(
        folder.resolve("participants.tsv"),
        "participant_id\tgroup\tage\nsub-01\ta\t20\nsub-02\tb\tn/a\n");
    List<Sample> samples = read(folder);
    assertThat(samples).extracting(Sample::name).containsExactly("sub-01", "sub-02_ses-a_run-1");
    assertThat(samples)
        .extracting(Sample::traits)
        .containsExactly(Map.of("group", "a", "age", "20"), Map.of("group", "b"));
    assertThat(findings.warnings()).containsExactly("sub-03 has no T1w image and is left out.");
  }

  @Test
  void anyDamagedSheetEndsInSafeSamplesOrAClearError() throws IOException {
    String text = "title\nsample;image;group;age\n\"é;1\";a.nii;x;1,5\nb;scans/../a.nii;y;2e3\n";
    byte[] telling = "\",;\t\n\r/\\.=e-9 \0".getBytes(UTF_8);
    Random random = new Random(5);
    int accepted = 0;
    for (int round = 0; round < 3000; round++) {
      byte[] bytes = text.getBytes(List.of(UTF_8, UTF_8, UTF_16).get(round % 3));
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean()
                ? (byte) random.nextInt()
                : telling[random.nextInt(telling.length)];
      }
      int length = random.nextInt(5) == 0 ? random.nextInt(bytes.length) : bytes.length;
      Path file = Files.write(folder.resolve("samples.csv"), Arrays.copyOf(bytes, length));
      try {
        for (Sample sample : read(file)) {
          assertThat(folder.resolve(sample.name()).normalize().getParent()).isEqualTo(folder);
          assertThat(sample.channels().getFirst()).isRegularFile();
        }
        accepted++;
      } catch (Failure refusal) {
        assertThat(refusal.exitCode()).isEqualTo(Failure.BAD_INPUT);
        assertThat(refusal).hasMessageStartingWith(file.toString());
      }
    }
    assertThat(accepted).isBetween(100, 2900);
  }

  @Test
  void warnsOfRowsThatMayNotMeanWhatIsRead() throws IOException {
    String text =
        """
        sample,image,group,age,weight
        a,a.nii,x,40,70
        b,a.nii,41,80
        # a remark
        #c,a.nii,y,42,NA
        d,a.nii
        e,a.nii,x,43,
        """;
    assertThat(read(sheet(text, UTF_8))).hasSize(5);
    assertThat(findings.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).startsWith("row 5: read as a sample despite the #"),
            warning -> assertThat(warning).startsWith("row 3: fewer values than columns"));
  }

  @Test
  void holdsParticipantsAgainstTheSubjects() throws IOException {
    touch(
        "sub-01/ses-a/anat/sub-01_ses-a_T1w.nii",
        "sub-01/ses-b/anat/sub-01_ses-b_T1w.nii",
        "sub-02/anat/sub-02_T1w.nii");
    Path participants = folder.resolve("participants.tsv");
    Files.writeString(participants, "participant_id\tgroup\nsub-01\ta\n");
    assertThat(read(folder)).hasSize(3);
    assertThat(findings.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).startsWith("sub-02: no row in participants.tsv"),
            warning -> assertThat(warning).startsWith("sub-01: several scans"));
    Files.writeString(participants, "participant_id\tgroup\nsub-01\ta\n01\tb\n");
    assertThatThrownBy(() -> read(folder))
        .hasMessageContaining("participants.tsv row 3: sub-01 is also in an earlier row");
  }

  @Test
  void skipsALinkThatLeadsInACircle() throws IOException {
    Path loop = Files.createSymbolicLink(folder.resolve("scans/again"), folder);
    assertThat(read(folder.resolve("**/*.nii*")))
        .extracting(Sample::name)
        .containsExactly("a", "scans_b");
    assertThat(findings.warnings()).singleElement().asString().startsWith(loop + ": skipped");
  }
}
