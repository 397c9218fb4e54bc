package org.warpline.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.interpolation.InterpolationPlan;
import org.warpline.internal.numerics.interpolation.Interpolator;
import org.warpline.internal.numerics.kernel.Kernels;

class InterpolationTest {
  @ParameterizedTest
  @ValueSource(strings = {"1x1x1", "7x3x2", "17x7x33", "33x17x1", "300x5x4", "16x16x16"})
  void agreesWithLagrangesFormulaAtAnyDistance(String size) {
    Shape shape = Samples.shape(size);
    Samples.withEachKernel(
        machine -> {
          Domain domain = new Domain(shape, machine);
          Interpolator interpolator = new Interpolator(domain, new Ghosts(domain));
          Field field = Samples.noise(domain, 1, 1);
          for (double reach : new double[] {0, 0.9, 5, 700}) {
            VectorField offsets =
                VectorField.of(axis -> Samples.noise(domain, 2 + axis, 1 + reach));
            float scale = reach == 0 ? 0 : -1;
            Field expected =
                Field.of(domain, (x, y, z) -> lagrange(field, offsets, scale, x, y, z));
            Field found = interpolator.plan(offsets, scale).sample(field);
            assertThat(Samples.largestDifference(found, expected)).isLessThan(2e-6);
          }
        });
  }

  @Test
  void convergesAtFourthOrder() {
    Samples.onOneRank(
        Kernels.best(),
        machine -> {
          double[] errors = new double[2];
          for (int level = 0; level < 2; level++) {
            Shape shape = new Shape(24 << level, 24 << level, 24 << level);
            Domain domain = new Domain(shape, machine);
            Field wave = Field.of(domain, (x, y, z) -> Math.sin(Samples.phase(shape, x, y, z)));
            Field exact =
                Field.of(
                    domain, (x, y, z) -> Math.sin(Samples.phase(shape, x + 0.5, y + 0.5, z + 0.5)));
            VectorField half = VectorField.of(_ -> Field.constant(domain, 0.5f));
            InterpolationPlan plan = new Interpolator(domain, new Ghosts(domain)).plan(half, 1);
            errors[level] = Samples.largestDifference(plan.sample(wave), exact);
          }
          assertThat(errors[0] / errors[1]).isBetween(14.0, 18.0);
        });
  }

  /** The launchers turn the Vector API's bounds checks off, so no input may lead outside. */
  @Test
  void wildDisplacementsStayInsideTheArray() {
    float[] wild = {
      Float.NaN,
      Float.POSITIVE_INFINITY,
      Float.NEGATIVE_INFINITY,
      3e38f,
      -5e6f,
      2e9f,
      -1.3e7f,
      -2.6e7f,
      -1e-30f
    };
    Samples.withEachKernel(
        machine -> {
          Domain domain = new Domain(new Shape(19, 9, 9), machine);
          VectorField offsets =
              VectorField.of(
                  axis ->
                      Field.of(
                          domain,
                          (x, y, z) -> x == 0 ? 0 : wild[new int[] {x, y, z}[axis] % wild.length]));
          Field found =
              new Interpolator(domain, new Ghosts(domain))
                  .plan(offsets, 1)
                  .sample(Field.constant(domain, 2));
          for (int row = 0; row < 81; row++) {
            assertThat(found.values()[19 * row]).isEqualTo(2);
          }
        });
  }

  private static double lagrange(
      Field field, VectorField offsets, float scale, int x, int y, int z) {
    Shape shape = field.domain().shape();
    int[] start = {x, y, z};
    double sum = 0;
    for (int neighbour = 0; neighbour < 64; neighbour++) {
      double weight = 1;
      int index = 0;
      for (int axis = 2; axis >= 0; axis--) {
        double at =
            start[axis]
                + (double) scale
                    * offsets.get(axis).values()[(z * shape.ny() + y) * shape.nx() + x];
        int first = (int) Math.floor(at) - 1;
        int node = first + (neighbour >> 2 * axis & 3);
        for (int other = first; other < first + 4; other++) {
          weight *= other == node ? 1 : (at - other) / (node - other);
        }
        index = index * shape.along(axis) + Math.floorMod(node, shape.along(axis));
      }
      sum += weight * field.values()[index];
    }
    return sum;
  }
}
