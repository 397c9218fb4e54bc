package org.warpline.internal.bench.scaling;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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
    SyntheticRun one = new SyntheticRun(128, 1, solvedIn(8), 400L << 20);
    SyntheticRun two = new SyntheticRun(128, 2, solvedIn(5), 220L << 20);

    assertThat(ScalingTable.row(two, one))
        .isEqualTo(
            "| 128³ | 2 | 5.00 s | 0.10 s | 0.20 s | 0.30 s | 0.40 s | 80% | 220 MB | 55% | 220 |");
  }

  private static JsonObject solvedIn(int seconds) {
    return JsonObject.parse(
        """
        {"seconds": {"solve": %d, "fft_comm": 0.1, "fft_compute": 0.2,
                     "interp_comm": 0.3, "interp_compute": 0.4}}
        """
            .formatted(seconds));
  }
}
