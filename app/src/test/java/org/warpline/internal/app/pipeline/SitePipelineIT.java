package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** Real Nextflow under a site's rules and faults. SLURM and the container runtimes are fakes. */
class SitePipelineIT {
  @TempDir Path folder;

  /** Goes through all steps for some samples, with the given text as the site's -c file. */
  private Program stub(int samples, String configuration, Object... options) throws IOException {
    SmallCohort cohort = new SmallCohort(folder);
    Files.writeString(folder.resolve("scan.nii"), "no image");
    Files.createFile(folder.resolve("site.sif"));
    cohort.list(
        IntStream.range(0, samples).boxed().flatMap(i -> Stream.of("s" + i, "scan.nii")).toArray());
    Files.writeString(
        folder.resolve("site.config"), "executor.pollInterval = '100ms'\n" + configuration);
    Path fakes = Checkout.root().resolve("app/src/test/resources/fake-site");
    return cohort
        .run(
            Program.warpline("run"),
            "--reference",
            "scan.nii",
            "-stub",
            "-c",
            "site.config",
            "--ranks",
            4,
            "--nodes",
            2,
            "--threads",
            2,
            "--solve_memory",
            "1000MB")
        .with(options)
        .env("SITE", folder)
        .env("PATH", fakes + ":" + System.getenv("PATH"));
  }

  private List<String> noted(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name));
  }

  @Test
  void aSitesParametersBoundTheQueueAndARefusedArrayIsSentAgain() throws IOException {
    String site =
        """
        params { account = 'lab7'; partition = 'short'; container = 'site.sif'; max_jobs = 4 }
        process.clusterOptions = '--qos=site --nodes=1'
        process.scratch = true
        """;
    stub(
            7,
            site,
            "-profile",
            "slurm,singularity",
            "--cluster_options=--comment=mine",
            "--mpi",
            "pmix")
        .env("SLURM_PTY_PORT", 1)
        .env("SLURM_MEM_PER_CPU", 1)
        .env("SLURM_CONF", "kept")
        .succeed();

    assertThat(folder.resolve("refused")).exists();
    assertThat(noted("lengths"))
        .allSatisfy(length -> assertThat(Integer.parseInt(length)).isBetween(1, 4));
    assertThat(noted("jobs"))
        .allSatisfy(
            job ->
                assertThat(job)
                    .contains("-A lab7", "-p short", "--qos=site --nodes=1 --comment=mine"));
    assertThat(noted("jobs"))
        .anySatisfy(
            job ->
                assertThat(job)
                    .contains("SOLVE", "--array 0-1", "--mem 2000M", "mine --nodes=2 --ntasks=4"));
    assertThat(noted("steps"))
        .hasSize(7)
        .allSatisfy(
            step ->
                assertThat(step)
                    .contains(
                        "--mpi=pmix singularity exec",
                        folder.resolve("site.sif") + " true",
                        "SLURM_CONF")
                    .doesNotContain("PTY", "MEM_PER_CPU"));
    assertThat(folder.resolve("out/samples").toFile().list()).hasSize(7);
  }

  @Test
  void aSolveKeepsWhatASiteSetsForAllProcesses() throws IOException {
    String site =
        """
        process.executor = 'slurm'
        process.clusterOptions = { "--qos=try${task.attempt}" }
        process.containerOptions = '--nv'
        executor { account = 'lab7'; perCpuMemAllocation = true; queueSize = 20 }
        apptainer.runOptions = '--bind=/site'
        """;
    stub(
            2,
            site,
            "-with-apptainer",
            "site.sif",
            "--cluster_options=--comment=mine",
            "--container_options=--mine")
        .succeed();

    assertThat(noted("jobs"))
        .allSatisfy(job -> assertThat(job).contains("-A lab7", "--qos=try1 --comment=mine"));
    assertThat(noted("jobs"))
        .filteredOn(job -> job.contains("SOLVE"))
        .singleElement()
        .asString()
        .contains("-c 2 ", "--mem-per-cpu 500M");
    assertThat(noted("steps"))
        .hasSize(2)
        .allSatisfy(
            step ->
                assertThat(step)
                    .contains(
                        "--mpi=none apptainer exec",
                        "--bind=/site --nv --mine " + folder.resolve("site.sif")));
    assertThat(
            Path.of(
                new SmallCohort(folder).tasks("SOLVE").getFirst().getOrDefault("workdir", ""),
                ".command.sh"))
        .content()
        .contains("WARPLINE_MEMORY_MB=1000 ");
  }

  @Test
  void aTaskThatMeetsAFullDiskIsTriedAgain() throws IOException {
    Require.that(Require.canMount(), "the right to mount");
    SmallCohort cohort = SmallCohort.in(folder);
    cohort.list("one", cohort.scan(1));
    Files.writeString(
        folder.resolve("full.config"),
        """
        process { withName: PREPROCESS {
          beforeScript = { task.attempt > 1 ? 'true' : 'mkdir prepared && mount -t tmpfs -o size=16k none prepared' }
        } }
        """);

    cohort
        .run(
            Program.of("unshare", "--mount", Checkout.bin("warpline"), "run"),
            "--reference",
            cohort.reference(),
            "-c",
            "full.config")
        .succeed();

    assertThat(cohort.tasks("PREPROCESS"))
        .extracting(task -> task.get("exit"))
        .containsExactly("2", "0");
    assertThat(cohort.qc()).extracting(row -> row.get("status")).containsExactly("ok");
  }
}
