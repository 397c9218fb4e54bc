package org.warpline.internal.postprocess.cohort.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Workers;
import org.warpline.internal.testing.Program;

@Tag("slow")
class LinearModelTest {
  private static final String LEAST_SQUARES =
      """
      import json, sys
      import numpy as np
      from scipy import linalg
      given = json.load(open(sys.argv[1]))
      y, group, site = np.array(given["y"]), np.array(given["group"]), np.array(given["site"])
      x = np.column_stack([np.ones(len(y)), group == "b", group == "c",
                           np.array(given["age"], float), site == "q", site == "r"])
      beta, squares, _, _ = linalg.lstsq(x, y)
      errors = np.sqrt(np.outer(np.diag(linalg.inv(x.T @ x)), squares / (len(y) - x.shape[1])))
      print(json.dumps({f"{name}_{term}": values[column].tolist()
          for name, values in (("effect", beta), ("t", beta / errors))
          for column, term in ((1, "group_b"), (2, "group_c"), (3, "age"))}))
      """;

  private static final String EXACT_PERMUTATIONS =
      """
      import json, sys
      import numpy as np
      from scipy import stats
      given = json.load(open(sys.argv[1]))
      y = np.array(given["y"])
      added = given["borrowed"] * np.median(y.var(axis=0, ddof=1))
      def moderated(a, b):
          a, b = y[a.astype(int)], y[b.astype(int)]
          within = len(a) * a.var(axis=0) + len(b) * b.var(axis=0)
          return np.abs(stats.ttest_ind(a, b).statistic) * np.sqrt(within / (within + added))
      groups = np.arange(4), np.arange(4, 9)
      null = stats.permutation_test(groups, lambda a, b: moderated(a, b).max(), vectorized=False,
                                    n_resamples=np.inf).null_distribution
      print(json.dumps({"t": stats.ttest_ind(y[4:], y[:4]).statistic.tolist(),
                        "p": [np.mean(null >= v - 1e-9) for v in moderated(*groups)]}))
      """;

  @TempDir private Path folder;
  private final Random random = new Random(7);
  private int borrowedDegrees = 4;

  private static Variable variable(String name, int samples, IntFunction<Object> cell) {
    return new Variable(
        name, IntStream.range(0, samples).mapToObj(i -> "" + cell.apply(i)).toList());
  }

  private static Design design(Variable... variables) {
    List<String> names = variables[0].cells();
    return Design.of(names, List.of(variables), false, note -> {}).orElseThrow();
  }

  private float[][] noise(int samples, int sites) {
    float[][] values = new float[samples][sites];
    for (float[] sample : values) {
      for (int site = 0; site < sites; site++) {
        sample[site] = (float) random.nextGaussian();
      }
    }
    return values;
  }

  private Fit fit(Design design, int term, float[][] y, Permutations permutations, int threads) {
    try (Measurements data = new Measurements(y.length, y[0].length, folder);
        Workers workers = new Workers(threads)) {
      workers.forEach(y.length, (worker, sample) -> data.put(sample, y[sample]));
      return new LinearModel(design, design.terms().get(term), borrowedDegrees)
          .fit(data, permutations, workers);
    }
  }

  private JsonObject scipy(String script, Map<String, ?> given) {
    Path file = folder.resolve("given.json");
    Json.write(file, given);
    return JsonObject.parse(Program.python(List.of("scipy"), script, file).succeed().out());
  }

  @Test
  void effectsAndTValuesAgreeWithScipy() {
    Variable group = variable("group", 23, i -> "abc".charAt(i % 3));
    Variable age = variable("age", 23, i -> 1950 + 5 * (i % 3) + random.nextInt(30));
    Variable site = variable("site", 23, i -> "pqr".charAt(i / 8));
    float[][] y = noise(23, 700);
    for (int sample = 0; sample < 23; sample++) {
      y[sample][1] += 50;
      y[sample][699] += 3f * (sample % 3);
    }
    JsonObject expected =
        scipy(
            LEAST_SQUARES,
            Map.of("y", y, "group", group.cells(), "age", age.cells(), "site", site.cells()));
    Design design = design(group, age, site);
    for (int term = 0; term < 3; term++) {
      Fit fit = fit(design, term, y, new Permutations(1, 1), 2);
      String id = fit.term().id();
      assertThat(fit.t()).containsExactly(expected.get(float[].class, "t_" + id), within(1e-4f));
      assertThat(fit.effect())
          .containsExactly(expected.get(float[].class, "effect_" + id), within(1e-5f));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4})
  void familywisePValuesAgreeWithScipysExactTest(int borrowed) {
    borrowedDegrees = borrowed;
    float[][] y = noise(9, 7);
    for (int sample = 4; sample < 9; sample++) {
      y[sample][0] += 8;
      y[sample][1] -= 2;
    }
    JsonObject expected = scipy(EXACT_PERMUTATIONS, Map.of("y", y, "borrowed", borrowed));
    Design design = design(variable("group", 9, i -> i < 4 ? "a" : "b"));
    Fit fit = fit(design, 0, y, new Permutations(40_000, 1), 1);
    assertThat(fit.t()).containsExactly(expected.get(float[].class, "t"), within(1e-4f));
    assertThat(fit.familywiseP()).containsExactly(expected.get(float[].class, "p"), within(0.008f));
    assertThat(fit.familywiseP()[0]).isCloseTo(1f / 126, within(0.0015f));
    assertThat(fit.smallestP()).isCloseTo(1.0 / 126, within(0.0015));
  }

  @Test
  void aStrongCovariateThatDiffersBetweenGroupsRaisesNoFalseAlarms() {
    int studies = 400;
    int alarms = 0;
    int unadjustedAlarms = 0;
    for (int study = 0; study < studies; study++) {
      Variable group = variable("group", 14, i -> i < 6 ? "a" : "b");
      Variable age = variable("age", 14, i -> (i < 6 ? 50 : 60) + 5 * random.nextGaussian());
      float[][] y = noise(14, 40);
      for (int sample = 0; sample < y.length; sample++) {
        for (int site = 0; site < 20; site++) {
          y[sample][site] += Float.parseFloat(age.cells().get(sample));
        }
      }
      Permutations permutations = new Permutations(200, study);
      alarms += raisesAlarm(fit(design(group, age), 0, y, permutations, 1)) ? 1 : 0;
      unadjustedAlarms += raisesAlarm(fit(design(group), 0, y, permutations, 1)) ? 1 : 0;
    }
    // 5% of 400 is 20, with a standard deviation of 4.4.
    assertThat(alarms).isBetween(9, 31);
    assertThat(unadjustedAlarms).isGreaterThan(200);
  }

  private static boolean raisesAlarm(Fit fit) {
    return IntStream.range(0, fit.t().length).anyMatch(fit::isSignificant);
  }

  @Test
  void theSeedAloneDecidesThePValues() {
    Design design = design(variable("group", 13, i -> i % 2), variable("age", 13, i -> i * i));
    float[][] y = noise(13, 2000);
    List<float[]> results = new ArrayList<>();
    for (int[] run : new int[][] {{1, 1}, {1, 3}, {2, 1}}) {
      results.add(fit(design, 0, y, new Permutations(1100, run[0]), run[1]).familywiseP());
    }
    assertThat(results.get(0)).isEqualTo(results.get(1)).isNotEqualTo(results.get(2));
  }

  @Test
  void aSiteThatNeverVariesHasNoEffect() {
    float[][] y = new float[8][];
    Arrays.fill(y, new float[] {0, 0.3f});
    Fit fit = fit(design(variable("group", 8, i -> i % 2)), 0, y, new Permutations(50, 1), 1);
    assertThat(fit.t()).containsExactly(0, 0);
    assertThat(fit.familywiseP()).containsExactly(1, 1);
  }
}
