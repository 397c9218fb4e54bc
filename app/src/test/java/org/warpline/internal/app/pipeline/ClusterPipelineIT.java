package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.warpline.internal.app.pipeline.SmallCohort.AWKWARD;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.LocalSlurm;
import org.warpline.internal.testing.Mpiexec;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** Real SLURM and podman. Their warps must be those of warpline register, as the local ones are. */
class ClusterPipelineIT {
  private static final String BASE = "localhost/warpline-base:debootstrap";
  private static final String IMAGE = "localhost/warpline:test";

  /** What podman needs where it is itself in a sandbox. */
  private static final String LIMITS =
      "--runtime=runc --ulimit nofile=1024:1024 --ulimit nproc=4096:4096";

  private static final List<String> IN_PODMAN =
      List.of("--container", IMAGE, "--container_options=--pull=never " + LIMITS);

  private static boolean imageIsBuilt;

  @TempDir Path folder;

  private static void buildImage() {
    Require.root();
    Require.tool("podman");
    Require.tool("runc");
    if (Program.of("podman", "image", "exists", BASE).run().exitCode() != 0) {
      Require.tool("debootstrap");
      Program.of(Checkout.root().resolve("containers/make-base-image"), BASE).succeed();
    }
    if (!imageIsBuilt) {
      Program.of(
              "make",
              "--old-file=jars",
              "--old-file=build",
              "image",
              "ENGINE=podman",
              "IMAGE=" + IMAGE,
              "BASE_IMAGE=" + BASE)
          .with("IMAGE_OPTIONS=--pull=never --network=none " + LIMITS)
          .in(Checkout.root())
          .succeed();
      imageIsBuilt = true;
    }
  }

  /** Runs with two ranks on two nodes, and returns the trace's rows of the solves. */
  private List<Map<String, String>> runOnSlurm(SmallCohort cohort, Object... options)
      throws IOException {
    return runOnSlurm(
        cohort,
        List.of(Checkout.bin("warpline")),
        "",
        "--partition",
        "local",
        "--account",
        "study",
        List.of(options));
  }

  /** The same from a command that ends in warpline, and with a site's configuration. */
  private List<Map<String, String>> runOnSlurm(
      SmallCohort cohort, List<Object> warpline, String site, Object... options)
      throws IOException {
    Require.file(Checkout.root().resolve("app/target/lib/mpj/mpj.jar"));
    Files.writeString(folder.resolve("site.config"), "executor.pollInterval = '200ms'\n" + site);
    try (LocalSlurm slurm = LocalSlurm.start(folder.resolve("slurm"))) {
      cohort
          .run(
              slurm.program(Mpiexec.onLoopback(), warpline, "run"),
              "--reference",
              cohort.reference(),
              "-c",
              "site.config")
          .with("--ranks", 2, "--nodes", 2, "--max_cpus", 4, "--max_memory", "8000MB")
          .with(options)
          .succeed();
      for (Map<String, String> solve : cohort.tasks("SOLVE")) {
        assertThat(
                slurm
                    .program("scontrol", "show", "job", solve.getOrDefault("native_id", ""))
                    .succeed()
                    .out())
            .contains(" NodeList=n[1-2]", "NumTasks=2", "Account=study", "Partition=local");
        Path metrics = Path.of(solve.getOrDefault("workdir", ""), "solved/metrics.json");
        assertThat(JsonObject.read(metrics).number("ranks")).isEqualTo(2);
      }
    }
    return cohort.tasks("SOLVE");
  }

  @Test
  void slurmRunsArraysOfSolvesThatSpanBothNodesOnTheSitesMpi() throws IOException {
    SmallCohort cohort = SmallCohort.in(folder);
    cohort.list(AWKWARD, cohort.awkwardScan(), "copy", cohort.scan(1));
    Require.tool("mpiexec.mpich");
    assertThat(runOnSlurm(cohort, "-profile", "slurm", "--mpi", "pmi2"))
        .hasSize(2)
        .allSatisfy(solve -> assertThat(solve.get("native_id")).matches("\\d+_[01]"));
    cohort.assertSameAsRegister(AWKWARD, cohort.scan(1));
    assertThat(JsonObject.read(cohort.out("samples/copy/metrics.json")).text("transport"))
        .isEqualTo("mpi");
    cohort.assertSameAsRegister("copy", cohort.scan(1));
  }

  @Test
  void podmanSeesScansFarFromTheSheetAndRunsWithOptHidden(@TempDir Path elsewhere)
      throws IOException {
    buildImage();
    SmallCohort cohort = SmallCohort.in(folder);
    Path target = Files.copy(cohort.scan(1), elsewhere.resolve("annexed.nii.gz"));
    // As Nextflow mounts it for an atlas in /opt/fsl and a Warpline in /opt/warpline-1.0.0.
    Files.writeString(
        folder.resolve("opt.config"),
        "process.containerOptions = '--volume=" + elsewhere + ":/opt'");
    Files.delete(cohort.awkwardScan());
    cohort.list(AWKWARD, Files.createSymbolicLink(cohort.awkwardScan(), target));
    cohort
        .run(
            Program.warpline("run"),
            "--reference",
            cohort.reference(),
            "-profile",
            "podman",
            "-c",
            "opt.config",
            IN_PODMAN)
        .succeed();
    assertThat(
            Path.of(cohort.tasks("SOLVE").getFirst().getOrDefault("workdir", ""), ".command.run"))
        .content()
        .contains("podman run", IMAGE);
    cohort.assertSameAsRegister(AWKWARD, cohort.scan(1));
  }

  @Test
  void srunStartsOneContainerForEachRank() throws IOException {
    buildImage();
    SmallCohort cohort = SmallCohort.in(folder);
    cohort.list("one", cohort.scan(1));
    List<Map<String, String>> solves = runOnSlurm(cohort, "-profile", "slurm,podman", IN_PODMAN);
    assertThat(Path.of(solves.getFirst().getOrDefault("workdir", ""), ".command.sh"))
        .content()
        .containsPattern("srun .* podman run .* warpline-solve");
    cohort.assertSameAsRegister("one", cohort.scan(1));
  }

  @Test
  void aPlainUserRunsInCharliecloudFromAnInteractiveSessionWithOnlyASitesFile() throws IOException {
    buildImage();
    Require.tool("ch-run");
    SmallCohort cohort = SmallCohort.in(folder);
    cohort.list("one", cohort.scan(1));
    // That user may not be able to read the checkout.
    String unpack =
        """
    cp -R "$0"/app/target/dist/warpline-* home && mkdir image && id=$(podman create "$1") &&
    podman export "$id" | tar -x -C image && podman rm "$id" &&
        touch image/etc/hosts && chmod 755 . && chown -R nobody .
    """;
    Program.of("sh", "-c", unpack, Checkout.root(), IMAGE).in(folder).succeed();
    List<Object> session =
        List.of(
            List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"),
            List.of("env", "USER=nobody", "SHELL=/bin/bash", "HOME=" + folder),
            List.of("bash", "-c", "script -qec \"$(printf '%q ' \"$@\")\" /dev/null", "terminal"),
            List.of("srun", "--pty", "--nodelist=n1", "--ntasks=2", "--mem-per-cpu=1000"),
            List.of("sh", "-c", "[ $SLURM_PROCID != 0 ] || \"$@\"", "shell"),
            folder.resolve("home/bin/warpline"));
    String site =
        """
    process.executor = 'slurm'
    process.clusterOptions = '--account=study'
    process.container = '%s'
    """
            .formatted(folder.resolve("image"));

    List<Map<String, String>> solves =
        runOnSlurm(cohort, session, site, "-profile", "charliecloud");

    assertThat(Path.of(solves.getFirst().getOrDefault("workdir", ""), ".command.sh"))
        .content()
        .containsPattern("srun .* ch-run .* warpline-solve");
    assertThat(Files.getOwner(cohort.out("samples/one/warp.nii.gz")).getName()).isEqualTo("nobody");
    // JUnit would warn of each link in it.
    Program.of("rm", "-rf", folder.resolve("image")).succeed();
    cohort.assertSameAsRegister("one", cohort.scan(1));
  }

  @Test
  void theImageRegistersAsAUserWithNoAccount() {
    buildImage();
    String script =
        "cd /tmp && warpline phantoms --out p --size 32 --count 1 && warpline register --preset fast"
            + " --fixed p/reference.nii.gz --moving p/sub-01.nii.gz --out r && stat -c %u r/metrics.json";
    Program podman =
        Program.of("podman", "run", "--rm", "--pull=never", "--network=none", "--user=12345:12345");
    assertThat(podman.with(List.of(LIMITS.split(" ")), IMAGE, "sh", "-c", script).succeed().out())
        .endsWith("12345\n");
    Program list = Program.of("podman", "run", "--rm", "--pull=never", "--network=none");
    list.with(List.of(LIMITS.split(" ")), IMAGE, "cat", "/opt/warpline/THIRD-PARTY.txt");
    assertThat(list.succeed().out()).contains("lib/picocli-", "| OpenJDK 2", "\nlibc6 | ");
  }
}
