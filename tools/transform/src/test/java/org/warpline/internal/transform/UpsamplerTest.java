package org.warpline.internal.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Boundary;

/** The separable kernel against the plain sum over 64 nodes, at awkward sizes. */
@Tag("slow")
class UpsamplerTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 17, 33})
  void agreesWithThePlainSumToHalfAStep(int size) {
    SplittableRandom random = new SplittableRandom(size);
    Grid lattice = new Grid(new Shape(size, 5, 1 + size / 2), Affine.scaling(2.3, -3.1, 1.7));
    Grid grid =
        new Grid(
            new Shape(3 * size + 14, 1 + size % 5 * 9, size + 9),
            Affine.translation(-8, 7, 20).after(Affine.scaling(1, -0.9, -1.2)));
    for (Boundary boundary : List.of(Boundary.PERIODIC, Boundary.ZERO)) {
      try (Scratch scratch = new Scratch()) {
        Volume nodes = scratch.volume(Warp.header(lattice));
        Fields.fill(nodes, _ -> random.doubles(3, -2, 2).toArray());
        DisplacementField map = DisplacementField.cubic(Fields.AFFINE, nodes, boundary);
        Warp field = new Warp(map, grid);
        for (int c = 0; c < 3; c++) {
          float[] fast = Fields.values(field.displacement(), c);
          float[] plain = Fields.values(map.displacementOn(grid), c);
          assertThat(fast).containsExactly(plain, within((float) (field.stepMm() / 2 + 2e-5)));
          assertThat(
                  IntStream.range(0, fast.length)
                      .filter(i -> fast[i] % field.stepMm() != 0)
                      .count())
              .isZero();
        }
      }
    }
  }
}
