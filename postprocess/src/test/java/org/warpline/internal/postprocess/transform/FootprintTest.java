package org.warpline.internal.postprocess.transform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.numerics.Shape;
import org.warpline.internal.numerics.Workers;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.postprocess.Runs;
import org.warpline.internal.volume.Affine;
import org.warpline.internal.volume.Grid;
import org.warpline.internal.volume.Rotations;
import org.warpline.internal.volume.Scratch;
import org.warpline.internal.volume.Volume;
import org.warpline.internal.volume.VolumeHeader;
import org.warpline.internal.volume.sample.Interpolation;

class FootprintTest {
  @ParameterizedTest
  @EnumSource(names = {"NEAREST", "LINEAR"})
  void skippingTheBackgroundChangesNoValue(Interpolation interpolation) {
    SplittableRandom random = new SplittableRandom(3);
    Grid own = new Grid(new Shape(17, 9, 7), Affine.scaling(2, 3, 4));
    Grid target =
        new Grid(
            new Shape(61, 47, 43),
            Affine.translation(-5, -5, -5).after(Affine.scaling(0.7, 0.8, 0.9)));
    for (double share : new double[] {0, 0.002, 0.03, 1}) {
      try (Scratch scratch = new Scratch();
          Workers workers = new Workers(2)) {
        Volume specks = scratch.volume(VolumeHeader.image(own, 1));
        KnownPair.fill(
            specks.view(), own, _ -> new double[] {random.nextDouble() < share ? 5 : -1000});
        LazyVolume turned = PointMap.of(Rotations.about(0.1, 0.1, -0.1)).displacementOn(target);
        float[] plain = KnownPair.values(Resampling.image(specks, turned, interpolation, -1000), 0);
        Footprint footprint = new Footprint(specks, -1000, workers);
        float[] quick = KnownPair.values(Resampling.image(footprint, turned, interpolation), 0);
        assertThat(Runs.largestDifference(quick, plain)).isZero();
      }
    }
  }
}
