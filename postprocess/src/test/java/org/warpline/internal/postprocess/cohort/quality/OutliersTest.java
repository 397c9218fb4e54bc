package org.warpline.internal.postprocess.cohort.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OutliersTest {
  private static Map<Measure, Double> sample(double correlation, double scale) {
    return Map.of(Measure.CORRELATION, correlation, Measure.AFFINE_SCALE, scale);
  }

  private static List<Map<Measure, Double>> ordinary(int count) {
    Random random = new Random(3);
    List<Map<Measure, Double>> cohort = new ArrayList<>();
    while (cohort.size() < count) {
      cohort.add(sample(0.9 + 0.01 * random.nextGaussian(), 1 + 0.05 * random.nextGaussian()));
    }
    return cohort;
  }

  @Test
  void aThirdOfBadScansDoNotHideEachOther() {
    List<Map<Measure, Double>> cohort = ordinary(8);
    cohort.addAll(List.of(sample(0.5, 1), sample(0.45, 1), sample(0.9, 0.4), sample(0.9, 3)));
    Outliers outliers = new Outliers(cohort);
    List<Screening> verdicts = cohort.stream().map(outliers::judge).toList();
    assertThat(verdicts.subList(0, 8)).noneMatch(Screening::flagged);
    assertThat(verdicts.subList(8, 12)).allMatch(Screening::flagged);
    assertThat(verdicts.get(8).reason())
        .isEqualTo("poor match (correlation 0.50, cohort median 0.90)");
    assertThat(verdicts.get(9).score()).isGreaterThan(verdicts.get(8).score());
    assertThat(verdicts.get(10).reason()).startsWith("unusual size");
  }

  @Test
  void neitherATrifleInAUniformCohortNorAnExcellentMatchIsFlagged() {
    Outliers outliers = new Outliers(List.of(sample(0.95, 1), sample(0.95, 1), sample(0.95, 1)));
    assertThat(outliers.judge(sample(0.94, 1.1)).flagged()).isFalse();
    assertThat(outliers.judge(sample(1, 1)).flagged()).isFalse();
    assertThat(outliers.judge(sample(-0.95, 1)).flagged()).isFalse();
  }

  @Test
  void aScanUnlikeTheReferenceIsFlaggedEvenAlone() {
    Map<Measure, Double> alone = sample(0.1, 1);
    assertThat(new Outliers(List.of(alone)).judge(alone).reason())
        .startsWith("unlike the reference");
  }
}
