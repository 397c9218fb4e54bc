package org.warpline.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.FiniteDifferences;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.Fourier;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.numerics.fourier.Regridding;
import org.warpline.internal.numerics.fourier.SpectralDerivatives;
import org.warpline.internal.numerics.fourier.Spectrum;
import org.warpline.internal.numerics.fourier.Waves;
import org.warpline.internal.numerics.kernel.Kernels;

class FourierTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1x1x1",
        "2x2x2",
        "7x17x33",
        "33x7x1",
        "17x1x6",
        "50x45x36",
        "300x4x5",
        "3x300x8",
        "4x14x300",
        "16x128x27"
      })
  void agreesWithTheDefinitionAndInverts(String size) {
    Shape shape = Samples.shape(size);
    Samples.withEachKernel(
        machine -> {
          Domain domain = new Domain(shape, machine);
          Fourier fourier = new Fourier(domain);
          Field field = Samples.noise(domain, 1, 1);
          Spectrum spectrum = fourier.forward(field, 1);
          Random random = new Random(2);
          int modesY = shape.ny() / 2 + 1;
          for (int trial = 0; trial < 12; trial++) {
            int kx = random.nextInt(shape.nx());
            int ky = trial == 0 ? modesY - 1 : random.nextInt(modesY);
            int kz = random.nextInt(shape.nz());
            for (int part = 0; part < 2; part++) {
              double found = spectrum.values()[((2 * kz + part) * shape.nx() + kx) * modesY + ky];
              assertThat(found)
                  .isCloseTo(
                      coefficient(field, kx, ky, kz, part),
                      within(2e-6 / Math.sqrt((double) shape.voxels())));
            }
          }
          assertThat(Samples.largestDifference(fourier.inverse(spectrum, 1), field))
              .isLessThan(3e-6);
          Spectrum[] one = {spectrum};
          assertThat(Spectrum.meanProduct(one, one))
              .isCloseTo(field.meanProduct(field), withinPercentage(1e-3));
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 8, 9, 15, 25, 32, 60, 81, 125, 256, 300, 384})
  void laneTransformAgreesWithJTransforms(int length) {
    assertThat(Kernels.best().description()).startsWith("Vector API");
    float[] lines = new float[2 * length * Kernels.LANES];
    Random random = new Random(length);
    for (int i = 0; i < lines.length; i++) {
      lines[i] = random.nextFloat(-1, 1);
    }
    for (boolean inverse : new boolean[] {false, true}) {
      float[] fast = new float[lines.length];
      float[] plain = new float[lines.length];
      Kernels.best().lineFft(length).transform(lines.clone(), fast, inverse);
      Kernels.plain().lineFft(length).transform(lines.clone(), plain, inverse);
      assertThat(fast).containsExactly(plain, within((float) (2e-6 * Math.sqrt(length))));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"16x16x16", "7x17x33", "50x45x36"})
  void derivativesOfAWaveAreExact(String size) {
    Shape shape = Samples.shape(size);
    int[] modes = {1, 2, -3};
    Samples.withEachKernel(
        machine -> {
          Domain domain = new Domain(shape, machine);
          Field wave = Field.of(domain, (x, y, z) -> Math.sin(Samples.phase(shape, x, y, z)));
          VectorField spectral = new SpectralDerivatives(domain).gradient(wave);
          VectorField differences =
              new FiniteDifferences(domain, new Ghosts(domain)).gradient(wave);
          for (int axis = 0; axis < 3; axis++) {
            double k = 2 * Math.PI * modes[axis] / shape.along(axis);
            double stencil = (8 * Math.sin(k) - Math.sin(2 * k)) / 6;
            Field exact =
                Field.of(domain, (x, y, z) -> k * Math.cos(Samples.phase(shape, x, y, z)));
            assertThat(Samples.largestDifference(spectral.get(axis), exact)).isLessThan(5e-6);
            exact.set(stencil / k, exact);
            assertThat(Samples.largestDifference(differences.get(axis), exact)).isLessThan(1e-6);
          }
        });
  }

  @Test
  void regriddingKeepsAResolvedWave() {
    Samples.onOneRank(
        Kernels.best(),
        machine -> {
          List<Domain> domains =
              Stream.of("20x15x12", "9x8x12", "32x21x7")
                  .map(size -> new Domain(Samples.shape(size), machine))
                  .toList();
          Function<Domain, Field> wave =
              domain ->
                  Field.of(
                      domain, (x, y, z) -> Math.sin(1 + Samples.phase(domain.shape(), x, y, z)));
          for (Domain from : domains) {
            for (Domain to : domains) {
              Spectrum moved =
                  new Regridding(from, to).apply(new Fourier(from).forward(wave.apply(from), 1));
              assertThat(
                      Samples.largestDifference(new Fourier(to).inverse(moved, 1), wave.apply(to)))
                  .isLessThan(2e-6);
            }
          }
        });
  }

  @Test
  void blurDampsAWaveByItsWaveNumberInTheBox() {
    Samples.onOneRank(
        Kernels.best(),
        machine -> {
          Shape shape = new Shape(12, 10, 9);
          Domain domain = new Domain(shape, machine);
          Fourier fourier = new Fourier(domain);
          Field wave = Field.of(domain, (x, y, z) -> Math.sin(Samples.phase(shape, x, y, z)));
          Spectrum spectrum = fourier.forward(wave, 1);
          new Waves(domain, new PeriodicBox(Math.PI, 2 * Math.PI, 4 * Math.PI)).blur(spectrum, 0.4);
          wave.set(Math.exp(-0.5 * 0.16 * (4 + 4 + 2.25)), wave);
          assertThat(Samples.largestDifference(fourier.inverse(spectrum, 1), wave))
              .isLessThan(1e-6);
        });
  }

  private static double coefficient(Field field, int kx, int ky, int kz, int part) {
    Shape shape = field.domain().shape();
    double sum = 0;
    for (int i = 0; i < shape.voxels(); i++) {
      int z = i / shape.nx() / shape.ny();
      double turns =
          (double) kx * (i % shape.nx()) / shape.nx()
              + (double) ky * (i / shape.nx() % shape.ny()) / shape.ny()
              + (double) kz * z / shape.nz();
      sum += field.values()[i] * Math.cos(2 * Math.PI * turns + part * Math.PI / 2);
    }
    return sum / (double) shape.voxels();
  }
}
