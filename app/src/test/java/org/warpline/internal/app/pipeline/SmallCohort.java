package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.warpline.internal.testing.Program;

/** A launch folder with small phantoms, and readers of what a run leaves in it. */
record SmallCohort(Path folder) {
  /** A name that would do harm, or come apart, if any shell read it as code. */
  static final String AWKWARD = "Zoë's $(touch pwned) \"x\"; `id` *";

  /** They show that settings reach the solver, and leave time to kill it between two levels. */
  private static final List<String> SETTINGS =
      List.of("--preset", "fast", "--levels", "2,1,1", "--iterations", "6");

  /** Makes scans/sub-01 to sub-03, and a copy of the first under an awkward folder and name. */
  static SmallCohort in(Path folder) throws IOException {
    Program.warpline("phantoms", "--out", folder.resolve("scans"), "--size", 32, "--count", 3)
        .succeed();
    SmallCohort cohort = new SmallCohort(folder);
    Files.createDirectories(cohort.awkwardScan().getParent());
    Files.copy(cohort.scan(1), cohort.awkwardScan());
    return cohort;
  }

  Path scan(int number) {
    return folder.resolve("scans/sub-0" + number + ".nii.gz");
  }

  Path awkwardScan() {
    return folder.resolve("scans").resolve(AWKWARD).resolve(AWKWARD + ".nii.gz");
  }

  Path reference() {
    return folder.resolve("scans/reference.nii.gz");
  }

  Path out(String relative) {
    return folder.resolve("out").resolve(relative);
  }

  /** Writes samples.csv from names and images in turn. */
  void list(Object... namesAndImages) throws IOException {
    List<String> lines = new ArrayList<>(List.of("sample,image"));
    for (int i = 0; i < namesAndImages.length; i += 2) {
      lines.add(CSVFormat.RFC4180.format(namesAndImages[i], namesAndImages[i + 1]));
    }
    Files.write(folder.resolve("samples.csv"), lines);
  }

  /** Completes a call of warpline run, or of nextflow run, that lacks only its parameters. */
  Program run(Program start, Object... options) {
    return start
        .with("--input", "samples.csv", "--outdir", "out", SETTINGS)
        .with(options)
        .in(folder)
        .env("NXF_HOME", folder.resolve("nextflow-home"))
        .env("NXF_ANSI_LOG", false);
  }

  /** Asserts that the run gave the sample what warpline register gives, byte for byte. */
  void assertSameAsRegister(String name, Path image) {
    Path alone = folder.resolve("register-" + image.getFileName().hashCode());
    if (!Files.exists(alone)) {
      Program.warpline(
              "register", "--fixed", reference(), "--moving", image, "--out", alone, SETTINGS)
          .succeed();
    }
    for (String file :
        List.of("warp.nii.gz", "inverse_warp.nii.gz", "warped.nii.gz", "affine.txt")) {
      assertThat(out("samples").resolve(name).resolve(file))
          .hasSameBinaryContentAs(alone.resolve(file));
    }
  }

  List<Map<String, String>> qc() throws IOException {
    return table(out("cohort/qc.csv"), CSVFormat.RFC4180);
  }

  /** The rows of Nextflow's trace for one process, by the end of its name. */
  List<Map<String, String>> tasks(String process) throws IOException {
    return table(out("pipeline_info/execution_trace.txt"), CSVFormat.TDF).stream()
        .filter(task -> task.getOrDefault("process", "").endsWith(process))
        .toList();
  }

  /** For each task of a process, the start of its sample's name and its status. */
  List<String> statuses(String process) throws IOException {
    return tasks(process).stream()
        .map(
            task -> task.getOrDefault("tag", "").replaceFirst("-.*", "") + " " + task.get("status"))
        .toList();
  }

  private static List<Map<String, String>> table(Path file, CSVFormat format) throws IOException {
    try (var parser = format.builder().setHeader().get().parse(Files.newBufferedReader(file))) {
      return parser.stream().map(CSVRecord::toMap).toList();
    }
  }
}
