package org.warpline.internal.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** A machine without MPJ Express: a mount namespace in which Debian's copy is covered up. */
@Tag("slow")
class WithoutMpjTest {
  @TempDir Path folder;

  private static Program withoutMpj(Object... command) {
    Require.that(
        Program.of("unshare", "--mount", "--net", "true").run().exitCode() == 0, "namespaces");
    String hide = "[ ! -d /usr/share/java ] || mount -t tmpfs none /usr/share/java; exec \"$@\"";
    return Program.of(Require.tool("unshare"), "--mount", "--net", "sh", "-ec", hide, "sh")
        .with(command)
        .withoutEnv("MPJ_HOME");
  }

  @Test
  void oneRankWorksAndSeveralSayWhatToInstall() {
    Program drill = withoutMpj(Drills.command(Drill.Scenario.GREET, folder));

    assertThat(drill.succeed().out()).startsWith("rank 0 of 1");
    assertThat(drill.with("--ranks", 2).run().expect(2).err()).contains("libmpj-java", "MPJ_HOME");
  }

  @Test
  void theBuildGoesOnWithANote() {
    Path fetch = Checkout.root().resolve("tools/ranks/fetch-mpj");
    Path noSources = folder.resolve("apt.conf");
    Program.of("sh", "-c", "echo 'Dir \"/nonexistent\";' > \"$0\"", noSources).succeed();

    assertThat(withoutMpj(fetch, folder).env("APT_CONFIG", noSources).succeed().err())
        .contains("MPJ Express was not found");
    assertThat(folder.resolve("mpj")).doesNotExist();
  }
}
