package org.warpline.internal.preprocess.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Workers;
import org.warpline.internal.phantom.Phantom;
import org.warpline.internal.preprocess.align.AffineSimilarity.Level;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

class GradientTest {
  private static final Workers WORKERS = new Workers(1);

  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "false,true", "true,true"})
  void theGradientAgreesWithFiniteDifferences(boolean masked, boolean ofEdges) {
    Level level = new Level(samples(30, 1, masked), samples(35, 2, masked), 16);
    Refinement objective =
        new Refinement(
            ofEdges ? new GradientAgreement(level) : new NormalisedMutualInformation(level),
            Motion.AFFINE,
            Affine.translation(3, -2, 1),
            Affine.scaling(55, 55, 55));
    double[] at = {0.05, -0.02, 0.03, 0.1, -0.05, 0.08, 0.04, -0.03, 0.05, 0.02, -0.06, 0.03};
    double[] gradient = objective.at(at).gradient();
    double[] differences = new double[at.length];
    double largest = 0;
    for (int i = 0; i < at.length; i++) {
      double[] above = at.clone();
      double[] below = at.clone();
      above[i] += 1e-4;
      below[i] -= 1e-4;
      differences[i] = (objective.at(above).value() - objective.at(below).value()) / 2e-4;
      largest = Math.max(largest, Math.abs(differences[i]));
    }
    assertThat(largest).isGreaterThan(0.1);
    assertThat(gradient).containsExactly(differences, within(2e-3 * largest));
  }

  @Test
  void bfgsFindsTheFloorOfRosenbrocksValley() {
    Bfgs.Objective valley =
        p -> {
          double across = p[1] - p[0] * p[0];
          double along = 1 - p[0];
          double[] gradient = {-2 * along - 400 * p[0] * across, 200 * across};
          return new Bfgs.Point(p, along * along + 100 * across * across, gradient);
        };
    assertThat(Bfgs.minimise(valley, 2, new Bfgs.Effort(0.1, 1e-9, 60)).parameters())
        .containsExactly(new double[] {1, 1}, within(1e-6));
  }

  private static SamplePoints samples(int size, long seed, boolean masked) {
    Phantom.Rendering brain = Phantom.subject(size, seed).render(WORKERS);
    float[] values = brain.image();
    float[] weights = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      values[i] /= Phantom.WHITE_MATTER;
      weights[i] = (i + seed * (i / size)) % size < 0.7 * size ? 1 : 0;
    }
    Thumbnail image = new Thumbnail(brain.grid(), values, masked ? weights : null).blurred(1);
    return SamplePoints.spread(image, image, 5000);
  }
}
