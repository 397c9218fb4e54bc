package org.warpline.internal.bench.scaling;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.testing.Checkout;

class TablesTest {
  @Test
  void theSizingGuideShowsTheModel() {
    assertThat(Checkout.root().resolve("docs/sizing.md"))
        .content(UTF_8)
        .as("run 'make sizing-table' after a change to the model or the memory estimate")
        .contains(SizingTable.text());
  }

  @Test
  void efficiencyAndMemoryAreRelativeToOneRank() {
    SyntheticRun one = new SyntheticRun(128, Launch.alone(1), solvedIn(8), 400L << 20);
    SyntheticRun two = new SyntheticRun(128, Launch.onMpj(2), solvedIn(5), 220L << 20);

    assertThat(ScalingTable.row(two, one))
        .isEqualTo(
            "| 128³ | 2 | MPJ Express | 5.00 s | 0.10 s | 0.20 s | 0.30 s | 0.40 s | 80% | 220 MB | 55% | 220 |");
  }

  @Test
  void ranksAreSetAgainstThreadsByTheirMeans() {
    List<SyntheticRun> runs =
        Stream.of(9, 11, 12, 13)
            .map(seconds -> new SyntheticRun(256, Launch.alone(1), solvedIn(seconds), 0))
            .toList();

    assertThat(RanksAgainstThreads.row(runs.subList(0, 2), runs.subList(2, 4)))
        .isEqualTo("| 256³ | 10.0 s | 12.5 s | 1.25 | 4.0% | MPICH 4 |");
  }

  private static JsonObject solvedIn(int seconds) {
    return JsonObject.parse(
        """
        {"transport_library": "MPICH 4",
         "seconds": {"solve": %d, "comm": 0.5, "fft_comm": 0.1, "fft_compute": 0.2,
                     "interp_comm": 0.3, "interp_compute": 0.4}}
        """
            .formatted(seconds));
  }
}
