package org.warpline.internal.preprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.numerics.FastLengths;

class BoxFitTest {
  private static final Grid IMAGE = new Grid(new Shape(256, 300, 256), Affine.IDENTITY);

  @Test
  void anyAnatomyGetsFastLengthsPaddingAndLittleWaste() {
    Random random = new Random(1);
    double meanUse = 0;
    for (int trial = 0; trial < 200; trial++) {
      Bounds anatomy = anatomy(random);
      long wanted = random.nextLong(100_000, 2_000_000);
      Box box = new BoxFit(IMAGE, anatomy, false).at(new Resolution.Points(wanted));
      assertThat(box.grid().shape().voxels() / (double) wanted).isBetween(0.75, 1.3);
      Bounds inBox = anatomy.mapped(box.grid().voxelToWorld().inverse());
      double use = 1;
      for (int axis = 0; axis < 3; axis++) {
        int length = box.grid().shape().along(axis);
        int padding = box.padding().get(axis);
        assertThat(FastLengths.atLeast(length)).isEqualTo(length);
        assertThat(box.grid().spacingMm(axis)).isCloseTo(box.grid().spacingMm(0), within(1e-12));
        assertThat(padding).isGreaterThanOrEqualTo(Math.max(5, (int) (0.069 * inBox.length(axis))));
        assertThat(inBox.low()[axis] + 0.5).isGreaterThan(padding - 0.03);
        assertThat(inBox.high()[axis] + 0.5).isLessThan(length - padding + 0.03);
        use *= Math.max(1.14 * inBox.length(axis), inBox.length(axis) + 10) / length;
      }
      meanUse += use / 200;
    }
    assertThat(meanUse).isGreaterThan(0.92);
  }

  @Test
  void theRoundingOfAHeaderNeverChangesTheShape() {
    Random random = new Random(2);
    for (int trial = 0; trial < 300; trial++) {
      Bounds voxels = anatomy(random);
      Resolution resolution =
          switch (trial % 3) {
            case 0 -> Resolution.NATIVE;
            case 1 -> new Resolution.Spacing(2);
            default -> new Resolution.Points(600_000);
          };
      Affine rounded =
          Rotations.about(1e-7, 0, -1e-7).after(Affine.scaling(1 + 1e-7, 1 - 1e-7, 1 + 2e-7));
      Grid other = new Grid(IMAGE.shape(), rounded);
      Box exact = new BoxFit(IMAGE, voxels, trial % 2 == 0).at(resolution);
      Box near =
          new BoxFit(other, Frame.of(other).around(voxels, other), trial % 2 == 0).at(resolution);
      assertThat(near.grid().matches(exact.grid())).as("trial %d", trial).isTrue();
      assertThat(near.padding()).isEqualTo(exact.padding());
    }
  }

  @Test
  void atNativeSpacingThePointsAreVoxelsOfTheImage() {
    Box box = new BoxFit(IMAGE, anatomy(new Random(3)), false).at(Resolution.NATIVE);
    for (double coordinate : box.grid().voxelToWorld().apply(3, 4, 5)) {
      assertThat(coordinate).isCloseTo(Math.rint(coordinate), within(1e-9));
    }
  }

  @Test
  void theWholeFieldOfViewGrowsOnlyWhereAnatomyNearsItsEdge() {
    Bounds anatomy =
        new Bounds(new double[] {29.5, 29.5, -0.5}, new double[] {220.5, 270.5, 199.5});
    Box box = new BoxFit(IMAGE, anatomy, true).at(Resolution.NATIVE);
    assertThat(box.grid().shape()).isEqualTo(new Shape(256, 300, 270));
    assertThat(box.grid().voxelToWorld().apply(0, 0, 0)).containsExactly(0, 0, -14);
    assertThat(Box.of(box.header(1, "image"))).isEqualTo(box);
  }

  @Test
  void aSpacingInTheWrongUnitIsRefused() {
    BoxFit fit = new BoxFit(IMAGE, anatomy(new Random(4)), false);
    assertThatThrownBy(() -> fit.at(new Resolution.Spacing(0.001))).hasMessageContaining("fine");
    assertThatThrownBy(() -> fit.at(new Resolution.Spacing(500))).hasMessageContaining("coarse");
  }

  private static Bounds anatomy(Random random) {
    Bounds anatomy = new Bounds(new double[3], new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      anatomy.low()[axis] = random.nextInt(50) - 0.5;
      anatomy.high()[axis] = 180 + random.nextInt(75) + 0.5;
    }
    return anatomy;
  }
}
