package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** The pipeline away from the checkout: from the archive, and from a git repository. */
class InstalledPipelineIT {
  @TempDir Path folder;

  @Test
  void theArchiveBuildsATemplateWithTheCheckoutGone() throws IOException {
    Require.that(
        Program.of("unshare", "--mount", "true").run().exitCode() == 0, "a mount namespace");
    Program.of("make", "--old-file=jars", "--old-file=build", "dist").in(Checkout.root()).succeed();
    Path home = Files.createDirectory(folder.resolve("my tools"));
    Program.of(
            "sh",
            "-c",
            "tar -xzf app/target/warpline-*.tar.gz --strip-components=1 -C \"$0\"",
            home)
        .in(Checkout.root())
        .succeed();
    SmallCohort cohort = SmallCohort.in(Files.createDirectory(folder.resolve("my study")));
    cohort.list("one", cohort.scan(1), "two", cohort.scan(2));
    Program hidden =
        Program.of(
            "unshare",
            "--mount",
            "sh",
            "-c",
            "mount -t tmpfs none \"$0\" && exec \"$@\"",
            Checkout.root());

    cohort.run(hidden.with(home.resolve("bin/warpline"), "run"), "--template_rounds", 1).succeed();

    assertThat(cohort.tasks("TEMPLATE_UPDATE")).hasSize(2);
    assertThat(cohort.tasks("SOLVE")).hasSize(4);
    assertThat(cohort.qc()).extracting(row -> row.get("status")).containsExactly("ok", "ok");
    assertThat(cohort.out("samples/one/metrics.json"))
        .content()
        .contains(Provenance.sha256(cohort.out("cohort/template.nii.gz")));
  }

  @Test
  void aGitUrlRunsOnAnInstalledWarplineAndSaysSoIfThereIsNone() {
    Path repository = folder.resolve("warpline.git");
    String commit =
        "git init -q --bare -b main \"$0\" && export GIT_DIR=$0 GIT_WORK_TREE=. &&"
            + " git add main.nf nextflow.config nextflow_schema.json pipeline bin libexec &&"
            + " git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm test";
    Program.of(Require.tool("sh"), "-c", commit, repository).in(Checkout.root()).succeed();

    Outcome without = fromUrl(repository, "/usr/bin:/bin").run().expect(2);
    assertThat(without.err()).contains("make build", "PATH", "-profile");

    fromUrl(repository, Checkout.root().resolve("bin") + ":/usr/bin:/bin").succeed();
    assertThat(folder.resolve("out/samples").toFile().list())
        .containsExactlyInAnyOrder("sub-01", "sub-02", "sub-03");
    assertThat(folder.resolve("out/cohort/qc.csv")).exists();
  }

  private Program fromUrl(Path repository, String path) {
    return Program.warpline("pipeline", "nextflow", "run", "file:" + repository)
        .with("-profile", "test", "-stub", "--outdir", "out")
        .in(folder)
        .env("PATH", path)
        .env("NXF_HOME", folder.resolve("nextflow-home"))
        .env("NXF_OFFLINE", false);
  }
}
