package org.warpline.internal.postprocess.cohort.course;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.postprocess.cohort.field.AnalysisGrid;
import org.warpline.internal.postprocess.cohort.field.CellField;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.model.LinearModel;
import org.warpline.internal.postprocess.cohort.model.Measurements;
import org.warpline.internal.postprocess.cohort.model.Neighbours;
import org.warpline.internal.postprocess.cohort.model.Permutations;
import org.warpline.internal.postprocess.cohort.model.Variable;

/** The statistics of a longitudinal study alone, on simulated visits. */
@Tag("slow")
class NullStudiesTest {
  private static final int SIDE = 10;
  private static final int SITES = SIDE * SIDE * SIDE;
  private static final int SUBJECTS = 16;
  private static final Grid GRID = new Grid(new Shape(SIDE, SIDE, SIDE), Affine.IDENTITY);

  @TempDir private Path folder;
  private final Random random = new Random(1);

  private float[] smoothNoise() {
    float[] values = new float[SITES];
    for (int site = 0; site < SITES; site++) {
      values[site] = (float) random.nextGaussian();
    }
    return new CellField(AnalysisGrid.of(GRID), values).smoothed(2.5).values();
  }

  /** Two to four visits, 0.3 to 2 years apart, of a subject with a size and a rate of its own. */
  private float[] rates(double size) {
    List<Visits.Entry> visits = new ArrayList<>();
    double years = 0;
    for (int left = 2 + random.nextInt(3); left > 0; left--) {
      visits.add(new Visits.Entry("", years, 1, List.of()));
      years += 0.3 + 1.7 * random.nextDouble();
    }
    double[] weights = new Visits(visits, List.of()).slopeWeights();
    float[] shape = smoothNoise();
    float[] ownRate = smoothNoise();
    float[] rates = new float[SITES];
    for (int i = 0; i < weights.length; i++) {
      float[] noise = smoothNoise();
      for (int site = 0; site < SITES; site++) {
        double measured =
            size
                + 10 * shape[site]
                + (0.3 * ownRate[site] - 1) * visits.get(i).years()
                + noise[site];
        rates[site] += (float) (weights[i] * measured);
      }
    }
    return rates;
  }

  @Test
  void bothTestsRaiseAFalseAlarmInOneStudyOfTwenty() {
    BitSet all = new BitSet();
    all.set(0, SITES);
    Neighbours neighbours = new Neighbours(all, GRID.shape());
    List<String> groups = IntStream.range(0, SUBJECTS).mapToObj(i -> i < 7 ? "a" : "b").toList();
    Design design =
        Design.of(groups, List.of(new Variable("group", groups)), false, _ -> {}).orElseThrow();
    int[] alarms = new int[2];
    try (Workers workers = new Workers(1)) {
      for (int study = 0; study < 200; study++) {
        try (Measurements data = new Measurements(SUBJECTS, SITES, folder)) {
          for (int subject = 0; subject < SUBJECTS; subject++) {
            // The groups differ in size, which is no difference in rate.
            data.put(subject, rates(subject < 7 ? 0 : 5));
          }
          Fit fit =
              new LinearModel(design, design.terms().getFirst(), 4)
                  .fit(data, new Permutations(200, study), neighbours, workers);
          alarms[0] += IntStream.range(0, SITES).anyMatch(fit::isSignificant) ? 1 : 0;
          alarms[1] += IntStream.range(0, SITES).anyMatch(fit.byTfce()::isSignificant) ? 1 : 0;
        }
      }
    }
    System.out.println(
        "false alarms in 200 studies, voxel-wise and by TFCE: " + Arrays.toString(alarms));
    // 5% of 200 is 10, with a standard deviation of 3.1.
    assertThat(alarms[0]).isBetween(4, 16);
    assertThat(alarms[1]).isBetween(4, 16);
  }
}
