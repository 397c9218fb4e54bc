package org.warpline.internal.imaging.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  @Test
  void correlationLosesNothingToALargeMean() {
    float[] x = {1e7f + 1, 1e7f + 2, 1e7f + 3, 1e7f + 4};
    Pearson pearson = new Pearson().add(x, new float[] {8, 4, 6, 2});
    assertThat(pearson.correlation()).isCloseTo(-0.8, within(1e-8));
    assertThat(pearson.gain()).isCloseTo(-0.5, within(1e-8));
  }

  @Test
  void mutualInformationRunsFromOneToTwo() {
    float[] x = {0, 0, 1, 1};
    assertThat(JointHistogram.of(x, new float[] {7, 7, 3, 3}, 4).normalisedMutualInformation())
        .isCloseTo(2, within(1e-12));
    assertThat(JointHistogram.of(x, new float[] {7, 3, 7, 3}, 4).normalisedMutualInformation())
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void itsDerivativesAreThoseOfFiniteDifferences() {
    JointHistogram histogram = new JointHistogram(3);
    Random random = new Random(1);
    Arrays.setAll(histogram.counts(), _ -> random.nextDouble(1, 50));
    double[] derivatives = new double[9];
    double value = histogram.normalisedMutualInformation(derivatives);
    for (int bin = 0; bin < 9; bin++) {
      histogram.counts()[bin] += 1e-5;
      assertThat((histogram.normalisedMutualInformation() - value) / 1e-5)
          .isCloseTo(derivatives[bin], within(1e-7));
      histogram.counts()[bin] -= 1e-5;
    }
  }
}
