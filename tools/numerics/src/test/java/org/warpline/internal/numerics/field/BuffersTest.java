package org.warpline.internal.numerics.field;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.Samples;
import org.warpline.internal.numerics.ThreadRanks;
import org.warpline.internal.numerics.fourier.Fourier;
import org.warpline.internal.numerics.fourier.SpectralDerivatives;
import org.warpline.internal.numerics.kernel.Kernels;

class BuffersTest {
  @ParameterizedTest
  @CsvSource({"2, 72x60x6, false", "3, 96x80x6, false", "2, 18x15x12, true", "4, 72x60x6, true"})
  void buffersAndChunkFitWhatTheMemoryEstimateAllows(int ranks, String size, boolean buffered) {
    Shape shape = Samples.shape(size);
    int floats =
        ThreadRanks.run(
            ranks,
            1,
            Kernels.plain(),
            machine -> {
              Domain domain = new Domain(shape, machine);
              Field field = Field.constant(domain, 1);
              Fourier fourier = new Fourier(domain);
              fourier.inverse(fourier.forward(field, 1), 1);
              new SpectralDerivatives(domain).gradient(field);
              return machine.outbox(0).length + machine.inbox(0).length + machine.chunk(0).length;
            });

    // Half-spectra are a little larger than fields.
    double field = (shape.ny() + 2.0) / shape.ny() * shape.voxels() / ranks;
    assertThat((double) floats).isLessThan((buffered ? 3 : 1) * field + Kernels.SLACK);
    assertThat(Redistribution.buffersTransposes(Pencils.of(shape, ranks))).isEqualTo(buffered);
  }
}
