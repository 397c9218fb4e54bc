package org.warpline.internal.postprocess;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.transform.LatticeMap;
import org.warpline.internal.transform.Warp;

/** The separable kernel against the plain sum over 64 nodes, at awkward sizes. */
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
    for (boolean periodic : new boolean[] {true, false}) {
      try (Scratch scratch = new Scratch()) {
        Volume nodes = scratch.volume(Warp.header(lattice));
        KnownPair.fill(nodes.view(), lattice, _ -> random.doubles(3, -2, 2).toArray());
        LatticeMap map = new LatticeMap(KnownPair.AFFINE, nodes, periodic);
        Warp field = new Warp(map, grid);
        for (int c = 0; c < 3; c++) {
          float[] fast = KnownPair.values(field.displacement(), c);
          float[] plain = KnownPair.values(map.displacementOn(grid), c);
          assertThat(Runs.largestDifference(fast, plain)).isLessThan(field.stepMm() / 2 + 2e-5);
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
