package org.warpline.internal.app.samplesheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubjectsTest {
  @TempDir Path folder;
  private Findings findings = new Findings();

  private void touch(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), "");
    }
  }

  private List<Sample> read(Path input, @Nullable TimeScale unit, String... covariates) {
    findings = new Findings();
    List<Sample> samples =
        new SampleSource(input, null, "T1w", List.of(covariates), unit).read(findings);
    findings.refuseIfAny(input);
    return samples;
  }

  private Path sheet(String text) throws IOException {
    touch("a.nii");
    return Files.writeString(folder.resolve("samples.csv"), text);
  }

  private static List<Double> years(Sample subject) {
    return subject.visits().stream().map(Sample.Visit::years).toList();
  }

  @Test
  void spellingsOfOneValueAreOne() throws IOException {
    List<Sample> samples =
        read(
            sheet(
                "sample,image,group,sex,age\nZoe\u0308,a.nii,1,M,89+\nb,a.nii,1.0,male,70\nc,a.nii,2.0,F,60\n"),
            null);
    assertThat(samples.getFirst().name()).isEqualTo("Zo\u00eb");
    assertThat(samples)
        .extracting(Sample::traits)
        .containsExactly(
            Map.of("group", "1", "sex", "male", "age", "89"),
            Map.of("group", "1", "sex", "male", "age", "70"),
            Map.of("group", "2", "sex", "F", "age", "60"));
    assertThat(findings.warnings()).singleElement().asString().startsWith("row 2: age is capped");
  }

  @Test
  void visitsJoinBySubjectInTheOrderOfTime() throws IOException {
    Path file =
        sheet(
            """
        sample;image;subject;time;group;age
        late;a.nii;1.10;19,5;ill;61,5
        early;a.nii;1.10;1,5;well;60
        alone;a.nii;1.1;;well;70
        """);
    List<Sample> subjects = read(file, TimeScale.MONTHS, "age");
    assertThat(subjects).extracting(Sample::name).containsExactly("1.1", "1.10");
    assertThat(subjects.get(1).scans()).extracting(Sample::name).containsExactly("early", "late");
    assertThat(years(subjects.get(1))).containsExactly(0.0, 1.5);
    assertThat(subjects.get(1).traits()).isEqualTo(Map.of("group", "well", "age", "60"));
    assertThat(findings.warnings())
        .containsExactly(
            "1.1: only one visit, so no rate of change.",
            "1.10: the group changes between visits. That of the first counts.");
    assertThat(read(file, null).getFirst().traits())
        .containsEntry("subject", "1.1")
        .containsEntry("time", "19.5");
  }

  @Test
  void aVisitThatCannotBePlacedIsRefused() throws IOException {
    Path file =
        sheet(
            """
        sample,image,subject,time
        a,a.nii,s,2020-01-01
        b,a.nii,s,03/04/2021
        c,a.nii,s,2021-02-30
        d,a.nii,s,
        e,a.nii,,2020-01-01
        f,a.nii,../up,2020-01-01
        """);
    assertThatThrownBy(() -> read(file, TimeScale.YEARS))
        .message()
        .containsSubsequence(
            "row 3: time is '03/04/2021'",
            "row 4: time '2021-02-30' is no day",
            "row 5: time is empty",
            "row 6: subject is empty",
            "row 7: subject '../up' cannot name a folder");
    assertThatThrownBy(
            () ->
                read(
                    sheet("sample,image,subject,time\na,a.nii,s,43843\nb,a.nii,s,44247\n"),
                    TimeScale.YEARS))
        .hasMessageContaining("Give the --time_unit");
    assertThatThrownBy(() -> read(sheet("sample,image\na,a.nii\n"), TimeScale.YEARS))
        .hasMessageContaining("columns subject and time");
    assertThatThrownBy(
            () ->
                read(
                    sheet("sample,image,subject,age\na,a.nii,s,88\nb,a.nii,s,89+\n"),
                    TimeScale.YEARS))
        .hasMessageContaining("their ages do not tell it");
  }

  @Test
  void bidsSessionsBringTheirOwnValuesAndOneScanEach() throws IOException {
    for (String entities :
        List.of("echo-1_part-mag", "echo-1_part-phase", "echo-2_part-mag", "space-MNI")) {
      touch("sub-1/ses-a/anat/sub-1_ses-a_" + entities + "_T1w.nii");
    }
    touch("sub-1/ses-b/anat/sub-1_ses-b_space-ACPC_T1w.nii");
    Files.writeString(
        folder.resolve("participants.tsv"), "participant_id\tgroup\tage\nsub-1\tx\t50\n");
    Files.writeString(
        folder.resolve("sub-1/sub-1_sessions.tsv"),
        "session_id\tacq_time\tage\nses-b\t1904-01-01T09:30:00\t54\nses-a\t1908-01-01T09:30:00.5Z\tn/a\n");
    List<Sample> scans = read(folder, null);
    assertThat(scans)
        .extracting(Sample::name)
        .containsExactly("sub-1_ses-a_echo-1_part-mag", "sub-1_ses-b_space-ACPC");
    assertThat(scans)
        .extracting(Sample::traits)
        .containsExactly(Map.of("group", "x", "age", "50"), Map.of("group", "x", "age", "54"));
    assertThat(findings.warnings().getFirst()).contains("part-phase", "echo-2", "space-MNI");

    Sample subject = read(folder, TimeScale.DAYS).getFirst();
    assertThat(subject.name()).isEqualTo("sub-1");
    assertThat(years(subject).getLast()).isCloseTo(4, within(1e-9));
    assertThat(subject.traits()).isEqualTo(Map.of("group", "x", "age", "54"));
  }
}
