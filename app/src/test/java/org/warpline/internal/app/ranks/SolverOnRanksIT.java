package org.warpline.internal.app.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Program;

/** The parts of the solver that the presets do not use by default, on several ranks. */
class SolverOnRanksIT {
  @TempDir Path folder;
  @AutoClose final NetworkNamespace host = NetworkNamespace.ifPossible();

  /** These have windows or histograms that reach over ranks. Four ranks cut both x and z. */
  @ParameterizedTest
  @ValueSource(strings = {"lncc", "mi", "mind"})
  void aDistanceGivesTheBitsOfOneRank(String distance) {
    ShiftedPair pair = ShiftedPair.write(folder, 3);
    List<Object> options =
        List.of(
            "--preset=fast",
            "--iterations=2",
            "--threads=1",
            "--distance",
            distance,
            "--moving-mask",
            folder.resolve("moving.arrow"));

    Program.of(pair.solve(folder.resolve("one"), options)).succeed();
    host.program(pair.solve(folder.resolve("four"), options), "--ranks=4").succeed();

    ShiftedPair.assertSameResult(folder.resolve("four"), folder.resolve("one"));
    assertThat(ShiftedPair.largestShiftAlongZ(folder.resolve("one"))).isGreaterThan(1);
  }

  /** The stored box is smaller than the new one, so some ranks lie partly beyond it. */
  @Test
  void aVelocityFromAnotherBoxGivesTheBitsOfOneRank() {
    ShiftedPair pair = ShiftedPair.write(folder, 3);
    Path small = folder.resolve("small");
    Program.warpline("synthetic", "--size=24x18x15", "--out", small).succeed();
    Program.bin(
            "warpline-solve",
            "--prepared",
            small,
            "--preset=paper",
            "--iterations=1",
            "--out",
            small.resolve("solved"))
        .succeed();
    List<Object> options =
        List.of(
            "--preset=paper",
            "--iterations=0",
            "--threads=1",
            "--initial-velocity",
            small.resolve("solved/velocity.arrow"));

    Program.of(pair.solve(folder.resolve("one"), options)).succeed();
    host.program(pair.solve(folder.resolve("four"), options), "--ranks=4").succeed();

    ShiftedPair.assertSameResult(folder.resolve("four"), folder.resolve("one"));
    assertThat(ShiftedPair.largestShiftAlongZ(folder.resolve("one"))).isGreaterThan(0.1);
  }

  @Test
  void onlyProcessesThatSolveWarmTheKernelsUp() throws IOException {
    ShiftedPair pair = ShiftedPair.write(folder, 3);
    String log = "-Xlog:class+load:file=" + folder.resolve("classes-%p.log") + "::filecount=0";

    Program.bin("warpline-solve", "--help").env("WARPLINE_JAVA_OPTS", log).succeed();
    host.program(pair.solve(folder.resolve("out"), "--ranks=2", "--iterations=0"))
        .env("WARPLINE_JAVA_OPTS", log)
        .succeed();

    List<Boolean> warmedUp = new ArrayList<>();
    for (String name : Folders.names(folder)) {
      if (name.startsWith("classes-")) {
        warmedUp.add(Files.readString(folder.resolve(name)).contains("kernel.WarmUp"));
      }
    }
    assertThat(warmedUp).containsExactlyInAnyOrder(false, false, true, true);
  }
}
