package org.warpline.internal.bench.scaling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.bench.scaling.SizingModel.Operations;
import org.warpline.internal.bench.scaling.SizingModel.Traffic;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.ranks.MpjJar;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Mpiexec;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Require;

/** The model against what real ranks count. */
class SizingModelIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"32, 2, mpj", "24, 6, mpj", "80, 2, mpi"})
  void predictsMessagesAndBytes(int size, int ranks, String transport)
      throws IOException, InterruptedException {
    Require.that(MpjJar.find().isPresent(), "MPJ Express");
    SyntheticRun.writeProblem(Checkout.root(), size, folder);
    try (NetworkNamespace host = NetworkNamespace.ifPossible()) {
      List<Object> launcher = transport.equals("mpi") ? Mpiexec.MPICH.command(ranks) : List.of();
      host.program(launcher, Checkout.bin("warpline-solve"), "--prepared", folder, "--out", folder)
          .with("--preset=paper", "--threads=1", "--ranks", ranks)
          .succeed();
    }
    JsonObject metrics = JsonObject.read(folder.resolve("metrics.json"));
    SizingModel model = SizingModel.of(size, ranks);

    Operations count = operations(metrics);
    assertThat(count).as("the counts behind docs/sizing.md").isEqualTo(Operations.PAPER);
    assertExact(model.transposes(count), traffic(metrics, "fft"));
    assertExact(model.ghosts(count), traffic(metrics, "ghosts"));
    Traffic scatter = traffic(metrics, "scatter");
    assertThat(scatter.messages()).isBetween(1.0, model.scatter(count).messages());
    assertThat(scatter.bytes()).isCloseTo(model.scatter(count).bytes(), withinPercentage(25));
    double all =
        metrics.object("traffic").keys().stream()
            .filter(kind -> !kind.equals("files"))
            .mapToDouble(kind -> traffic(metrics, kind).bytes())
            .sum();
    assertThat(ranks * model.perRank(count).bytes()).isCloseTo(all, withinPercentage(5));
  }

  private static void assertExact(Traffic modelled, Traffic counted) {
    assertThat(modelled.messages()).isEqualTo(counted.messages());
    assertThat(modelled.bytes()).isCloseTo(counted.bytes(), within(0.5));
  }

  private static Operations operations(JsonObject metrics) {
    JsonObject counts = metrics.object("operations");
    return new Operations(
        counts.number("ffts"),
        counts.number("derivatives_z"),
        counts.number("plans"),
        counts.number("interpolations"));
  }

  private static Traffic traffic(JsonObject metrics, String kind) {
    JsonObject sent = metrics.object("traffic").object(kind);
    return new Traffic(sent.number("messages"), sent.number("bytes"));
  }
}
