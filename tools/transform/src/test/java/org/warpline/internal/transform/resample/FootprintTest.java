package org.warpline.internal.transform.resample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.transform.Fields;
import org.warpline.internal.transform.Transform;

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
        Fields.fill(specks, _ -> new double[] {random.nextDouble() < share ? 5 : -1000});
        LazyVolume turned = Transform.of(Rotations.about(0.1, 0.1, -0.1)).displacementOn(target);
        float[] plain = Fields.values(Resampling.image(specks, turned, interpolation, -1000), 0);
        Footprint footprint = new Footprint(specks, -1000, workers);
        float[] quick = Fields.values(Resampling.image(footprint, turned, interpolation), 0);
        assertThat(Arrays.mismatch(quick, plain)).isEqualTo(-1);
      }
    }
  }
}
