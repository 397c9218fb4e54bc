package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.warpline.internal.app.pipeline.SmallCohort.AWKWARD;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Running;

/** Real Nextflow on this machine. A run takes seconds to start, so each shows several things. */
class LocalPipelineIT {
  @TempDir Path folder;

  private Program run(SmallCohort cohort, Object... options) {
    return cohort.run(Program.warpline("run"), "--reference", cohort.reference()).with(options);
  }

  /** The samples whose solve has a checkpoint. */
  private List<String> checkpointed() {
    return children(folder.resolve("work").toFile())
        .flatMap(session -> children(new File(session, "checkpoints")))
        .filter(solve -> new File(solve, "checkpoint.json").exists())
        .map(solve -> solve.getName().replaceFirst("-.*", ""))
        .toList();
  }

  private static Stream<File> children(File parent) {
    return Stream.ofNullable(parent.listFiles()).flatMap(Arrays::stream);
  }

  /** Leaves Nextflow's files as a finished study has them. */
  private Path earlierProvenance() throws IOException {
    Path info = Files.createDirectories(folder.resolve("out/pipeline_info"));
    for (String name : List.of("trace.txt", "timeline.html", "report.html")) {
      Files.writeString(info.resolve("execution_" + name), "earlier");
    }
    return info;
  }

  private static void assertUntouched(Path info) {
    assertThat(children(info.toFile()))
        .hasSize(3)
        .allSatisfy(file -> assertThat(file).hasContent("earlier"));
  }

  @Test
  void aCorruptScanFailsAloneAndASolveWithTooLittleMemoryIsRetried() throws IOException {
    SmallCohort cohort = SmallCohort.in(folder);
    byte[] whole = Files.readAllBytes(cohort.scan(2));
    Files.write(cohort.scan(2), Arrays.copyOf(whole, whole.length / 2));
    cohort.list(AWKWARD, cohort.awkwardScan(), "cut", cohort.scan(2));
    Path sheet = folder.resolve("samples.csv");
    List<String> rows = Files.readAllLines(sheet);
    Files.write(sheet, List.of(rows.get(0) + ",group", rows.get(1) + ",a", rows.get(2) + ",b"));

    Outcome outcome =
        run(
                cohort,
                "--reference_labels",
                "scans/reference_labels.nii.gz",
                "--account",
                "0123",
                "--covariates",
                "group",
                "--solve_memory",
                "120MB")
            .env("LC_ALL", "C")
            .run()
            .expect(1);

    assertThat(outcome.out()).contains("samples: 2, failed: 1", "cut failed: " + cohort.scan(2));
    assertThat(cohort.qc())
        .extracting(row -> row.get("sample"), row -> row.get("status"))
        .containsExactly(tuple("cut", "failed"), tuple(AWKWARD, "ok"));
    assertThat(cohort.qc().getFirst().get("reason")).startsWith(cohort.scan(2) + ": ");
    assertThat(cohort.statuses("PREPROCESS")).containsOnlyOnce("cut FAILED");
    assertThat(cohort.tasks("SOLVE"))
        .extracting(task -> task.get("exit"), task -> task.get("memory"))
        .containsExactly(tuple("137", "120 MB"), tuple("0", "240 MB"));

    cohort.assertSameAsRegister(AWKWARD, cohort.scan(1));
    assertThat(cohort.out("samples").toFile().list()).containsExactly(AWKWARD);
    assertThat(cohort.out("samples/" + AWKWARD + "/reference_labels.nii.gz")).isNotEmptyFile();
    assertThat(Files.readAllLines(cohort.out("cohort/volumes.csv"))).hasSizeGreaterThan(3);
    try (Stream<Path> all = Files.walk(folder)) {
      assertThat(all).noneMatch(path -> path.endsWith("pwned"));
    }

    assertThat(
            Program.of("sha256sum", "--check", cohort.out("pipeline_info/inputs.sha256"))
                .succeed()
                .out()
                .lines())
        .hasSize(5);
    assertThat(JsonObject.read(cohort.out("pipeline_info/params.json")).toMap())
        .containsEntry("preset", "fast")
        .containsEntry("account", "0123")
        .hasEntrySatisfying("max_retries", value -> assertThat(value).isInstanceOf(Number.class));
    assertThat(cohort.out("pipeline_info/software_versions.yml"))
        .content()
        .contains("nextflow: \"24.10.5\"");
    assertThat(cohort.out("pipeline_info/methods.md")).content().contains("preset fast", "Mang");
    assertThat(cohort.out("pipeline_info/execution_timeline.html")).isNotEmptyFile();
  }

  @Test
  void aKilledRunResumesAndAChangedSheetComputesOnlyWhatIsNew() throws IOException {
    SmallCohort cohort = SmallCohort.in(folder);
    cohort.list("one", cohort.scan(1), "two", cohort.scan(2));
    Files.writeString(Files.createDirectories(cohort.out("cohort")).resolve("qc.csv"), "stale");
    try (Running running = run(cohort, "--max_cpus", 1).start()) {
      running.awaitUntil("a solve's checkpoint", () -> !checkpointed().isEmpty());
    }
    String interrupted = checkpointed().getFirst();
    assertThat(cohort.out("cohort")).doesNotExist();

    run(cohort, "-resume", "--rank_timeout", 500).succeed();
    assertThat(cohort.statuses("PREPROCESS")).contains(interrupted + " CACHED");
    assertThat(JsonObject.read(cohort.out("samples/" + interrupted + "/metrics.json")).toMap())
        .containsEntry("resumed", true);
    cohort.assertSameAsRegister(interrupted, cohort.scan(interrupted.equals("one") ? 1 : 2));

    cohort.list("three", cohort.scan(3), "two", cohort.scan(2));
    run(cohort, "-resume", "--threads", 2, "--rank_timeout", 600, "--rank_interface", "lo")
        .succeed();
    assertThat(cohort.tasks("SOLVE"))
        .filteredOn(task -> "COMPLETED".equals(task.get("status")))
        .allSatisfy(
            task ->
                assertThat(Path.of(task.getOrDefault("workdir", ""), ".command.sh"))
                    .content()
                    .contains("--rank-timeout=600", "--rank-interface=lo"));
    assertThat(cohort.statuses("PREPARE_REFERENCE")).containsExactly("reference CACHED");
    for (String stage : new String[] {"PREPROCESS", "SOLVE", "POSTPROCESS"}) {
      assertThat(cohort.statuses(stage)).containsExactlyInAnyOrder("two CACHED", "three COMPLETED");
    }
    assertThat(cohort.qc())
        .extracting(row -> row.get("sample"))
        .containsExactlyInAnyOrder("two", "three");
    assertThat(cohort.out("samples").toFile().list()).containsExactlyInAnyOrder("two", "three");
    File[] earlier = cohort.out("previous").toFile().listFiles();
    assertThat(earlier).hasSize(2);
    Arrays.sort(earlier);
    assertThat(earlier[0].toPath().resolve("cohort/qc.csv")).hasContent("stale");
    assertThat(earlier[1].toPath().resolve("samples/one/warp.nii.gz")).isNotEmptyFile();
  }

  @Test
  void wrongParametersAreListedWithSuggestions() throws IOException {
    Path info = earlierProvenance();
    Outcome outcome =
        new SmallCohort(folder)
            .run(
                Program.warpline("pipeline", "nextflow", "run", Checkout.root()),
                "--refrence",
                "x",
                "--ranks",
                "two",
                "--account",
                "0123",
                "--partition",
                "7",
                "--distance",
                "nc")
            .run()
            .expect(2);
    assertThat(outcome.err())
        .contains(
            "no parameter --refrence. Did you mean --reference?",
            "--ranks must be a whole number",
            "--account is text, but Nextflow read it as the number 123.",
            "one of auto, ssd, ncc")
        .doesNotContain("--partition");
    assertUntouched(info);
  }

  @Test
  void aBadSheetStopsTheRunBeforeAnyJob() throws IOException {
    SmallCohort cohort = new SmallCohort(folder);
    cohort.list("one", "gone.nii", "one", "lost.nii");
    String[] problems = {"row 2: image", "row 3: duplicate sample", "row 3: image"};
    assertThat(run(cohort).run().expect(2).err())
        .contains(problems)
        .contains("reference " + cohort.reference() + ": no such file");
    assertThat(folder.resolve("work")).doesNotExist();

    // With a file of parameters, the check is left to the pipeline.
    Path info = earlierProvenance();
    Files.writeString(folder.resolve("more.json"), "{\"beta\": -1}");
    Outcome outcome =
        cohort.run(Program.warpline("run"), "-params-file", "more.json").run().expect(2);
    assertThat(outcome.err()).contains(problems).contains("--beta");
    assertThat(outcome.out().lines().filter(line -> line.contains("Submitted")))
        .singleElement()
        .asString()
        .contains("PLAN");
    assertUntouched(info);
  }

  @Test
  void aMachineWithoutPsIsToldSoBeforeNextflowStarts() throws IOException {
    Path tools = Files.createDirectory(folder.resolve("tools"));
    for (File tool : children(new File("/usr/bin")).toList()) {
      if (!tool.getName().equals("ps")) {
        Files.createSymbolicLink(tools.resolve(tool.getName()), tool.toPath());
      }
    }
    assertThat(Program.warpline("doctor").env("PATH", tools).succeed().out())
        .containsPattern("ps +absent .*procps");
    Program run = Program.warpline("run", "-profile", "test", "--outdir", "out").in(folder);
    assertThat(run.env("PATH", tools).run().expect(2).err()).contains("Install procps");
    assertThat(folder.resolve("work")).doesNotExist();
    assertThat(RunArguments.of(List.of("-profile", "slurm,podman")).usesContainers()).isTrue();
  }
}
