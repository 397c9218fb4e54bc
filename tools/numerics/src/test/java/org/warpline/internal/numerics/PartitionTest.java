package org.warpline.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Split;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.FiniteDifferences;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.Fourier;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.numerics.fourier.Regridding;
import org.warpline.internal.numerics.fourier.SpectralDerivatives;
import org.warpline.internal.numerics.fourier.Symbol;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.fourier.Waves;
import org.warpline.internal.numerics.interpolation.Interpolator;
import org.warpline.internal.numerics.kernel.Kernels;

/** Every operation gives the same bits on any partition, empty and one-plane pencils included. */
class PartitionTest {
  @ParameterizedTest
  @CsvSource({
    "2, 1, 18x15x12",
    "3, 2, 18x15x12",
    "4, 1, 37x14x9",
    "6, 3, 18x15x12",
    "7, 1, 9x10x5",
    "9, 1, 20x6x4",
    "16, 1, 3x4x7",
    // Rows that are long enough to travel unpacked, beside short ones.
    "2, 1, 72x60x6",
    // Slabs so thick that their middle is interpolated before the ghost layers arrive.
    "2, 1, 10x8x160",
    "2, 1, 10x8x136",
    "4, 2, 2160x4x5"
  })
  void ranksAndThreadsChangeNoBit(int ranks, int threads, String size) {
    Shape shape = Samples.shape(size);
    for (Kernels kernels : List.of(Kernels.best(), Kernels.plain())) {
      Map<String, float[]> alone =
          ThreadRanks.run(1, 1, kernels, machine -> everything(shape, machine));
      Map<String, float[]> spread =
          ThreadRanks.run(ranks, threads, kernels, machine -> everything(shape, machine));
      alone.forEach(
          (name, values) ->
              assertThat(Arrays.mismatch(values, spread.get(name))).as(name).isEqualTo(-1));
    }
  }

  @Property(seed = "3", tries = 200)
  void aSplitCoversEachIndexOnce(
      @ForAll @IntRange(min = 1, max = 300) int length,
      @ForAll @IntRange(min = 1, max = 70) int parts) {
    Split split = new Split(length, parts);
    assertThat(split.start(parts)).isEqualTo(length);
    for (int index = 0; index < length; index++) {
      int part = split.partOf(index);
      assertThat(index).isBetween(split.start(part), split.start(part + 1) - 1);
      assertThat(split.size(part)).isLessThanOrEqualTo(split.size(parts - 1));
    }
  }

  @Property(seed = "5", tries = 100)
  void anExactSumIsTheRoundedSumOfDecimals(@ForAll long seed) {
    Random random = new Random(seed);
    ExactSum sum = new ExactSum();
    BigDecimal expected = BigDecimal.ZERO;
    double huge = Math.scalb(random.nextDouble(), 900);
    sum.add(huge);
    for (int i = 0; i < 50; i++) {
      double term = Math.scalb(random.nextDouble(-1, 1), random.nextInt(-80, 80));
      sum.add(term);
      expected = expected.add(new BigDecimal(term));
    }
    sum.add(-huge);
    assertThat(sum.over(new SingleRank()))
        .isCloseTo(expected.doubleValue(), within(Math.ulp(expected.doubleValue())));
    sum.add(Double.POSITIVE_INFINITY);
    assertThat(sum.over(new SingleRank())).isNaN();
  }

  private static Map<String, float[]> everything(Shape shape, Machine machine) {
    Domain domain = new Domain(shape, machine);
    Ghosts ghosts = new Ghosts(domain);
    Fourier fourier = new Fourier(domain);
    Field field = Samples.noise(domain, 1, 1);
    VectorField offsets = VectorField.of(axis -> Samples.noise(domain, 2 + axis, 25));
    VectorSpectrum spectra = VectorSpectrum.of(axis -> fourier.forward(offsets.get(axis), 1));
    Symbol operator =
        (squared, across, along) -> {
          System.arraycopy(squared, 0, across, 0, squared.length);
          Arrays.fill(along, 0.5f);
        };
    Domain other = new Domain(new Shape(8, 9, 16), machine);
    Interpolator interpolator = new Interpolator(domain, ghosts);

    Map<String, Field> fields = new LinkedHashMap<>();
    fields.put(
        "operator",
        fourier.inverse(
            new Waves(domain, new PeriodicBox(5, 6, 7)).apply(operator, spectra).z(), 1));
    fields.put(
        "regridded",
        new Fourier(other).inverse(new Regridding(domain, other).apply(spectra.x()), 1));
    fields.put("spectral", new SpectralDerivatives(domain).divergence(offsets));
    fields.put("differences", new FiniteDifferences(domain, ghosts).divergence(offsets));
    fields.put("far", interpolator.plan(offsets, 1).sample(field));
    fields.put("near", interpolator.plan(offsets, 0.03).sample(field));
    Map<String, float[]> results = new LinkedHashMap<>();
    fields.forEach((name, result) -> results.put(name, ThreadRanks.gathered(result)));
    double[] sums = {spectra.norm(), field.mean(), field.meanProduct(offsets.x()), field.min()};
    for (int i = 0; i < sums.length; i++) {
      results.put("sum " + i, new float[] {(float) sums[i], (float) (sums[i] - (float) sums[i])});
    }
    return results;
  }
}
