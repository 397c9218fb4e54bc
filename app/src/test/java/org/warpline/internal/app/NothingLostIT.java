package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.warpline.internal.app.SmallPair.contents;
import static org.warpline.internal.app.SmallPair.timeless;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;
import org.warpline.internal.testing.Running;

/** Real processes under real faults. Each test starts with an earlier result in the folder. */
class NothingLostIT {
  private static final int NOBODY = 65534;

  @TempDir Path dir;
  private SmallPair pair;
  private Path out;
  private Map<String, String> earlier;

  @BeforeEach
  void writeEarlierResult() {
    pair = SmallPair.in(dir);
    out = dir.resolve("out");
    SmallPair.call("warpline", pair.register(out), "--beta=1", "--write=warp,affine").expect(0);
    earlier = contents(out);
  }

  @Test
  void aKillWhileWritingKeepsTheEarlierResultAndTheNextRunClearsUp() {
    try (Running run = Program.warpline(pair.register(out), "--write=all").start()) {
      run.awaitUntil("a staged file", () -> !stagedNames().isEmpty());
      run.process().destroyForcibly();
      run.await().expect(137);
    }
    assertThat(contents(out)).containsAllEntriesOf(earlier).hasSize(earlier.size() + 1);
    SmallPair.call("warpline", pair.register(out), "--write=jacobian").expect(0);
    assertThat(contents(out)).containsOnlyKeys("jacobian.nii.gz", "metrics.json");
  }

  @Test
  void aSecondRunIsRefusedAndSigtermLeavesNoTrace() {
    try (Running run = Program.warpline(pair.register(out), "--verbose").start()) {
      run.awaitUntil("the start", () -> run.err().contains("reading"));
      assertThat(SmallPair.call("warpline", pair.register(out)).expect(2).err())
          .contains("another run");
      run.process().destroy();
      run.await().expect(143);
    }
    assertThat(contents(out)).isEqualTo(earlier);
  }

  @Test
  void aStoppedRunGoesOnFromItsCheckpointToTheSameResult() {
    Path checkpoint = dir.resolve("checkpoint");
    List<Object> call =
        List.of(
            "register", pair.images(), "--no-affine", "--write=warp", "--checkpoint", checkpoint);
    try (Running run = Program.warpline(call, "--out", out, "--verbose").start()) {
      run.awaitUntil("a step", () -> run.err().contains("step 1"));
      run.process().destroy();
      run.await().expect(143);
    }
    assertThat(contents(out)).isEqualTo(earlier);
    SmallPair.call("warpline", call, "--out", out).expect(0);
    SmallPair.call("warpline", call, "--out", dir.resolve("undisturbed")).expect(0);
    assertThat(JsonObject.read(out.resolve("metrics.json")).toMap()).containsEntry("resumed", true);
    assertThat(timeless(out)).isEqualTo(timeless(dir.resolve("undisturbed")));
  }

  /** With no room the run is refused at once; with a little it fails while writing. */
  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void aFullDiskKeepsTheEarlierResult(int freeKb) {
    Require.that(Require.canMount(), "the right to mount a file system");
    String script =
        """
        mkdir disk && mount -t tmpfs -o size=4m tmpfs disk && cp -R out disk/ || exit
        head -c "$0"k /dev/zero >disk/room
        cat /dev/zero >disk/rest 2>/dev/null
        rm disk/room
        "$@"; code=$?
        cp -R disk/out after
        exit $code
        """;
    Outcome outcome =
        Program.of(Require.tool("unshare"), "--mount", "bash", "-c", script, freeKb)
            .with(Checkout.bin("warpline"), pair.register(Path.of("disk/out")), "--quiet")
            .in(dir)
            .run();
    assertThat(outcome.expect(2).err())
        .startsWith("error: disk/out")
        .containsIgnoringCase("no space left")
        .hasLineCount(1);
    assertThat(contents(dir.resolve("after"))).isEqualTo(earlier);
  }

  @Test
  void aReadOnlyFolderIsFoundBeforeAnyWork() throws IOException {
    Program program = Program.warpline();
    if (Require.isRoot()) {
      // Root may write anywhere, and another user may be unable to reach the checkout.
      Path home = Files.createDirectory(dir.resolve("home"));
      Program.of("cp", "-R", "bin", "libexec", "app/target/lib", home)
          .in(Checkout.root())
          .succeed();
      Program.of("chmod", "-R", "a+rX", dir).succeed();
      program =
          Program.of(
                  Require.tool("setpriv"), "--reuid", NOBODY, "--regid", NOBODY, "--clear-groups")
              .with(home.resolve("bin/warpline"));
    }
    Files.setPosixFilePermissions(out, PosixFilePermissions.fromString("r-xr-xr-x"));
    String err = program.with(pair.register(out), "--verbose").in(dir).run().expect(2).err();
    assertThat(err).startsWith("error: " + out + ": cannot be written: permission denied");
    assertThat(contents(out)).isEqualTo(earlier);
  }

  @Test
  void runningOutOfMemoryGivesTheCodeForARetry() {
    Outcome outcome =
        Program.warpline(pair.register(out), "--grid-spacing=0.7", "--quiet")
            .env("WARPLINE_JAVA_OPTS", "-Xmx48m")
            .run();
    assertThat(outcome.expect(137).err())
        .startsWith("error: ")
        .contains("memory")
        .doesNotContain("\tat ");
    assertThat(contents(out)).isEqualTo(earlier);
  }

  /** Turkish has a decimal comma and a dotless i; the C locale has no letters beyond ASCII. */
  @Test
  void anotherLocaleTimeZoneAndOddNamesGiveTheSameBytes() {
    SmallPair.call("warpline", pair.register(out), "--distance=mi", "--write=all").expect(0);
    String script =
        """
        odd=$'\\xc3\\xa9t\\xc3\\xa9 \\xe8\\x84\\xb3 $x;\\'"'
        mkdir "$odd" && cp ./*.nii.gz "$odd" && cd "$odd" || exit
        "$@" --fixed "$PWD/fixed.nii.gz" --moving "../$odd/moving.nii.gz" --out "@$odd"
        cp -R "@$odd" ../abroad && cd .. && rm -r "$odd"
        """;
    Outcome outcome =
        Program.of("bash", "-c", script, "bash", Checkout.bin("warpline"), "register")
            .with(pair.labels(), SmallPair.QUICK, "--distance=MI", "--write=ALL")
            .env("LC_ALL", "C")
            .env("TZ", "Pacific/Kiritimati")
            .env("WARPLINE_JAVA_OPTS", "-Duser.language=tr -Duser.country=TR")
            .in(dir)
            .succeed();
    assertThat(outcome.out()).contains("mean Dice 0.", "été 脳");
    assertThat(timeless(dir.resolve("abroad"))).isEqualTo(timeless(out));
  }

  private List<String> stagedNames() {
    String[] names = OutputFolder.stagingOf(out).toFile().list();
    return names == null ? List.of() : List.of(names);
  }
}
