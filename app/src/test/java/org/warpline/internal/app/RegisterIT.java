package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.warpline.internal.app.SmallPair.timeless;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.ranks.MpjJar;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

class RegisterIT {
  @TempDir Path dir;

  @Test
  void twoRanksGetTheOptionsAndGiveTheBytesOfOne() {
    Require.that(MpjJar.find().isPresent(), "MPJ Express");
    SmallPair pair = SmallPair.in(dir);
    List<Object> options =
        List.of(
            "--preset=fast",
            "--no-intensity-match",
            "--beta",
            "0.01",
            "--moving-mask",
            pair.movingLabels());
    SmallPair.call("warpline", pair.register(dir.resolve("one")), options).expect(0);
    try (NetworkNamespace host = NetworkNamespace.ifPossible()) {
      Outcome outcome =
          host.program(Checkout.bin("warpline"), pair.register(dir.resolve("two")))
              .with(options, "--ranks=2", "--quiet")
              .succeed();
      assertThat(outcome.out() + outcome.err()).isEmpty();
    }
    assertThat(timeless(dir.resolve("two"))).isEqualTo(timeless(dir.resolve("one")));
    assertThat(JsonObject.read(dir.resolve("two/metrics.json")).toMap()).containsEntry("ranks", 2L);
  }

  @Test
  void aTerminalGetsABarThatIsGoneAtTheEnd() {
    Require.that(System.getProperty("os.name").equals("Linux"), "the script of util-linux");
    SmallPair.in(dir);
    String call =
        "\"$WARPLINE\" register --fixed fixed.nii.gz --moving moving.nii.gz --out out --write warp "
            + String.join(" ", SmallPair.QUICK);
    Outcome outcome =
        Program.of(Require.tool("script"), "--quiet", "--return", "--command", call, "/dev/null")
            .env("WARPLINE", Checkout.bin("warpline"))
            .env("TERM", "xterm")
            .in(dir)
            .succeed();
    assertThat(outcome.out())
        .containsPattern("\\[#+-+] +\\d+% .*solving")
        .contains("\r\033[KRegistered");
  }

  /** This JVM has the Vector API through --add-modules, and the launchers load it later. */
  @Test
  void theLaunchersGetTheFastKernels() {
    assertThat(Program.warpline("doctor").succeed().out())
        .contains(Kernels.best().description(), "Java", "MPJ", "SLURM", "Containers")
        .containsPattern("Nextflow +ok");
  }
}
