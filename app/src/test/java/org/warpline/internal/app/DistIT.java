package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** The archive and make install, as someone without the checkout has them. */
class DistIT {
  private static final String NAME = "warpline-" + Provenance.version();

  @TempDir static Path opt;
  private static Path home;

  @TempDir Path dir;

  @BeforeAll
  static void unpack() throws IOException {
    make("dist");
    Path spaced = Files.createDirectory(opt.resolve("my tools"));
    Program.of("tar", "-xzf", Checkout.root().resolve("app/target/" + NAME + ".tar.gz"))
        .in(spaced)
        .succeed();
    assertThat(Folders.names(spaced)).containsExactly(NAME);
    home = spaced.resolve(NAME);
  }

  @Test
  void aPairAndACohortGetTheSameWarpWithTheCheckoutOutOfSight() throws IOException {
    SmallPair pair = SmallPair.in(dir);
    Path link = Files.createSymbolicLink(opt.resolve("wl"), home.resolve("bin/warpline"));
    Files.writeString(dir.resolve("samples.csv"), "sample,image\none,moving.nii.gz\n");
    List<String> options = List.of("--preset", "fast", "--iterations", "2");
    withoutCheckout(link, "register", pair.images(), options, "--out", "pair");
    withoutCheckout(
        link,
        "run",
        "--input",
        "samples.csv",
        "--reference",
        pair.fixed(),
        options,
        "--outdir",
        "study");
    assertThat(dir.resolve("study/samples/one/warp.nii.gz"))
        .hasSameBinaryContentAs(dir.resolve("pair/warp.nii.gz"));
    assertThat(dir.resolve("study/cohort/report.html")).isNotEmptyFile();
  }

  @Test
  void everyJarOfOthersIsListedWithItsLicence() throws IOException {
    List<String> jars;
    try (Stream<Path> files = Files.walk(home)) {
      jars =
          files
              .map(file -> home.relativize(file).toString())
              .filter(name -> name.endsWith(".jar") && !name.startsWith("lib/warpline-"))
              .toList();
    }
    assertThat(jars).anyMatch(name -> name.startsWith("nextflow/groovy"));
    assertThat(listedJars("THIRD-PARTY.txt")).containsExactlyInAnyOrderElementsOf(jars);
    assertThat(listedJars("lib/THIRD-PARTY.txt"))
        .containsExactlyInAnyOrderElementsOf(
            jars.stream().filter(name -> name.startsWith("lib/")).toList());
  }

  private static List<String> listedJars(String list) throws IOException {
    return Files.readAllLines(home.resolve(list)).stream()
        .filter(line -> line.matches("\\S+\\.jar \\| (?!Unknown)\\w.* \\| .+"))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .toList();
  }

  @Test
  void theExampleOfTheApiCompilesAndRuns() {
    SmallPair pair = SmallPair.in(dir);
    Path jdk = Path.of(System.getProperty("java.home"), "bin");
    String jars = home.resolve("lib") + "/*";
    Program.of(jdk.resolve("javac"), "-Xlint:all,-path", "-Werror", "-cp", jars, "-d", dir)
        .with(home.resolve("examples/RegisterPair.java"))
        .succeed();
    String printed =
        Program.of(jdk.resolve("java"), "--add-modules=jdk.incubator.vector", "-Duser.language=tr")
            .with(
                "-cp",
                jars + ":" + dir,
                "RegisterPair",
                pair.fixed(),
                pair.moving(),
                dir.resolve("out"))
            .succeed()
            .out();
    assertThat(printed).contains("correlation 0.9", "Point[x=");
    assertThat(dir.resolve("out/fixed_on_moving.nii.gz")).isNotEmptyFile();
    assertThat(home.resolve("docs/api/org/warpline/api/Registration.html")).isNotEmptyFile();
  }

  @Test
  void anInstallationCanBeMovedAndRemoved() throws IOException {
    make("-o", "dist-folder", "install", "DESTDIR=" + dir, "PREFIX=/staged here");
    Path prefix = Files.move(dir.resolve("staged here"), dir.resolve("it's moved"));
    assertThat(Program.of(prefix.resolve("bin/warpline"), "doctor").succeed().out())
        .contains("it's moved/lib/warpline");
    assertThat(prefix.resolve("share/bash-completion/completions/warpline"))
        .content()
        .contains("register");
    Program starting =
        Program.of(prefix.resolve("bin/warpline"), "--version")
            .env("WARPLINE_JAVA_OPTS", "-Xlog:class+load");
    assertThat(starting.succeed().out()).contains("app.Warpline source: shared objects file");
    // An archive of another build is passed over in silence.
    Path lib = prefix.resolve("lib/warpline/lib");
    Files.setLastModifiedTime(
        lib.resolve("warpline-app-" + Provenance.version() + ".jar"), FileTime.fromMillis(0));
    assertThat(Program.of(prefix.resolve("bin/warpline"), "--version").succeed())
        .extracting(Outcome::out, Outcome::err)
        .containsExactly("warpline " + Provenance.version() + "\n", "");
    make("uninstall", "PREFIX=" + prefix);
    try (Stream<Path> left = Files.walk(prefix)) {
      assertThat(left).allMatch(Files::isDirectory);
    }
  }

  /** As root the checkout is really hidden, under an empty mount. */
  private void withoutCheckout(Object... command) {
    Program program =
        Require.canMount()
            ? Program.of(
                "unshare",
                "--mount",
                "bash",
                "-c",
                "mount -t tmpfs none \"$0\" && exec \"$@\"",
                Checkout.root())
            : Program.of();
    program.with(command).in(dir).succeed();
  }

  /** Maven is running this test, so make must not start it again. */
  private static void make(Object... arguments) {
    Program.of(Require.tool("make"), "-o", "mpj", "-o", "jars")
        .with(arguments)
        .withoutEnv("MAKEFLAGS")
        .in(Checkout.root())
        .succeed();
  }
}
