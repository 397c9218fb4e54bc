package org.warpline.internal.preprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.warpline.internal.imaging.Handover.FIXED;
import static org.warpline.internal.imaging.Handover.FIXED_MASK;
import static org.warpline.internal.imaging.Handover.MOVING;
import static org.warpline.internal.imaging.Handover.MOVING_MASK;
import static org.warpline.internal.preprocess.Images.BRAIN;
import static org.warpline.internal.preprocess.Images.changed;
import static org.warpline.internal.preprocess.Images.largestDifference;
import static org.warpline.internal.preprocess.Images.moved;
import static org.warpline.internal.preprocess.Images.regridded;
import static org.warpline.internal.preprocess.Images.subject;
import static org.warpline.internal.preprocess.Prepared.AS_IS;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.intensity.Normalisation;
import org.warpline.internal.phantom.Phantom;

/** Images as users have them give the arrays that a clean image gives. */
@Tag("slow")
class UsersImagesTest {
  private static final Prepared CLEAN = Prepared.of(BRAIN, BRAIN, AS_IS);

  @Test
  void theBackgroundIsZeroAndWhiteMatterIsOne() {
    assertThat(CLEAN.at(FIXED, -70, 70, 60)).isZero();
    assertThat(CLEAN.at(FIXED, -30, 0, 32)).isCloseTo(1, within(0.03f));
    assertThat(CLEAN.at(FIXED, 19, -12, 1)).isCloseTo(0.6f, within(0.01f));
    assertThat(CLEAN.values(MOVING)).isEqualTo(CLEAN.values(FIXED));
    assertThat(CLEAN.store().contains(FIXED_MASK) || CLEAN.store().contains(MOVING_MASK)).isFalse();
  }

  static Stream<Named<Images.Formula>> scales() {
    return Stream.of(
        Named.of("CT", (x, y, z, value) -> value - 1000),
        Named.of("CT in a circle", (x, y, z, v) -> Math.hypot(x, y) > 94 ? -3024 : v - 1000),
        Named.of("CT with a filled wedge", (x, y, z, v) -> x + z > 140 ? -3024 : v - 1000),
        Named.of("bright background", (x, y, z, value) -> 4095 - 3 * value),
        Named.of("tiny values", (x, y, z, value) -> 1e-20 * value),
        Named.of("huge values", (x, y, z, value) -> 1e30 * value));
  }

  @ParameterizedTest
  @MethodSource("scales")
  void anotherScaleOfValuesChangesNothing(Images.Formula scale) {
    Prepared prepared = Prepared.of(changed(BRAIN, scale), BRAIN, AS_IS);
    assertThat(prepared.box()).isEqualTo(CLEAN.box());
    assertThat(largestDifference(prepared.values(FIXED), CLEAN.values(FIXED))).isLessThan(1e-5);
  }

  @Test
  void zScoresInsideAMaskKeepTheirDarkHalf() {
    Volume scores = changed(BRAIN, (x, y, z, value) -> value > 0 ? (value - 650.5) / 300 : 0);
    Prepared prepared = Prepared.of(scores, BRAIN, AS_IS);
    assertThat(largestDifference(prepared.values(FIXED), CLEAN.values(FIXED))).isLessThan(0.02);
  }

  @Test
  void aFewVeryBrightVoxelsMoveNeitherTheScaleNorTheBox() {
    Random random = new Random(1);
    Volume spotted = changed(BRAIN, (x, y, z, value) -> random.nextInt(2500) == 0 ? 1e9 : value);
    Prepared prepared = Prepared.of(spotted, BRAIN, AS_IS);
    assertThat(prepared.box()).isEqualTo(CLEAN.box());
    assertThat(prepared.at(FIXED, 19, -12, 1)).isCloseTo(0.6f, within(0.01f));
    assertThat(largestDifference(prepared.values(FIXED), CLEAN.values(FIXED)))
        .isLessThan(Normalisation.CEILING);
  }

  @Test
  void noiseInTheBackgroundIsNoAnatomy() {
    Random random = new Random(1);
    Volume noisy =
        changed(
            BRAIN,
            (x, y, z, v) -> Math.hypot(v + 40 * random.nextGaussian(), 40 * random.nextGaussian()));
    Prepared prepared = Prepared.of(noisy, BRAIN, AS_IS);
    assertThat(prepared.box().shape().voxels()).isLessThanOrEqualTo(CLEAN.box().shape().voxels());
    assertThat(prepared.store().contains(FIXED_MASK)).isFalse();
  }

  @Test
  void aConstantImageIsRefused() {
    assertThatThrownBy(() -> Prepared.of(BRAIN, changed(BRAIN, (x, y, z, value) -> 7), AS_IS))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("image.nii", "constant", "7.0");
  }

  @Test
  void anatomyCutByTheEdgeFadesOutAndIsMaskedBeyond() {
    Volume top = regridded(BRAIN, new Shape(48, 48, 26), Affine.translation(0, 0, 22));
    Prepared prepared = Prepared.of(top, BRAIN, AS_IS);
    Shape shape = prepared.box().shape();
    int plane = shape.nx() * shape.ny();
    for (String name : List.of(FIXED, MOVING)) {
      float[] values = prepared.values(name);
      for (int i = 0; i < plane; i++) {
        assertThat(values[i] + values[values.length - 1 - i]).isZero();
      }
    }
    assertThat(prepared.at(FIXED, 19, -12, -6)).isCloseTo(0.6f, within(0.02f));
    assertThat(prepared.at(FIXED_MASK, 19, -12, -6)).isCloseTo(1, within(1e-5f));
    assertThat(prepared.at(FIXED_MASK, 19, -12, -10)).isCloseTo(0, within(1e-5f));
    assertThat(prepared.store().contains(MOVING_MASK)).isFalse();
  }

  @Test
  void anObliqueGridWithThickSlicesShowsTheSameAnatomy() {
    Volume fine = Images.of(Phantom.reference(96));
    Affine oblique =
        Affine.translation(47.5, 47.5, 47.5)
            .after(Rotations.about(0.3, -0.2, 0.5))
            .after(Affine.scaling(-1, 1, 3))
            .after(Affine.translation(-48, -48, -16));
    Volume thick = regridded(fine, new Shape(96, 96, 32), oblique);
    Prepared prepared =
        Prepared.of(thick, fine, AS_IS.with(PreprocessOptions.GRID_POINTS, 100_000L));
    Grid box = prepared.box();
    assertThat(box.spacingMm(0)).isCloseTo(box.spacingMm(1), within(1e-9)).isBetween(2.5, 4.0);
    assertThat(box.spacingMm(2)).isCloseTo(6, within(1e-9));
    float[] fixed = prepared.values(FIXED);
    float[] moving = prepared.values(MOVING);
    double residual = 0;
    double signal = 0;
    for (int i = 0; i < fixed.length; i++) {
      residual += (fixed[i] - moving[i]) * (fixed[i] - moving[i]);
      signal += fixed[i] * fixed[i];
    }
    assertThat(Math.sqrt(residual / signal)).isLessThan(0.03);
  }

  @Test
  void aShearedHeaderStillGivesABoxWithRightAngles() {
    Volume sheared = moved(BRAIN, new Affine(1, 0.2, 0, 0, 0, 1, 0.1, 0, 0, 0, 1, 0));
    Prepared prepared = Prepared.of(sheared, sheared, AS_IS);
    Grid box = prepared.box();
    assertThat(box.voxelToWorld().determinant())
        .isCloseTo(box.spacingMm(0) * box.spacingMm(1) * box.spacingMm(2), within(1e-9));
    assertThat(prepared.at(FIXED, 19 - 2.4, -12 + 0.1, 1)).isCloseTo(0.6f, within(0.01f));
  }

  @ParameterizedTest
  @CsvSource({"2,2,2", "4,5,7", "17,21,3", "200,2,3"})
  void aTinyImageGoesThrough(int nx, int ny, int nz) {
    Random random = new Random(1);
    Grid grid = new Grid(new Shape(nx, ny, nz), Affine.scaling(1, 3, 2));
    Volume tiny =
        changed(Images.of(grid, new float[nx * ny * nz]), (x, y, z, v) -> random.nextInt(9));
    Prepared prepared = Prepared.of(tiny, tiny, Prepared.ALIGNED);
    assertThat(prepared.errorMm(Affine.IDENTITY)).isLessThan(1e-6);
    assertThat(largestDifference(prepared.values(FIXED), prepared.values(MOVING))).isLessThan(1e-4);
  }

  @Test
  void aMaskOnAnotherGridSetsTheBoxAndBecomesWeights() {
    Grid coarse =
        new Grid(new Shape(6, 10, 10), new Affine(-8, 0, 0, -4, 0, 8, 0, -36, 0, 0, 8, -36));
    Volume mask = changed(Images.of(coarse, new float[600]), (x, y, z, value) -> 255);
    Prepared prepared = Prepared.of(subject(BRAIN, mask), subject(BRAIN, mask), AS_IS);
    assertThat(prepared.box().shape()).isEqualTo(new Shape(24, 30, 30));
    for (String name : List.of(FIXED_MASK, MOVING_MASK)) {
      assertThat(prepared.at(name, -2, 2, 38)).isCloseTo(1, within(1e-5f));
      assertThat(prepared.at(name, 2, 2, 2)).isCloseTo(0, within(1e-5f));
    }
    assertThat(prepared.at(FIXED, 6, -12, -2)).as("outside the mask").isGreaterThan(0.5f);
  }

  @Test
  void aMaskThatMissesTheAnatomyIsRefused() {
    Volume elsewhere = moved(BRAIN, Affine.translation(500, 0, 0));
    assertThatThrownBy(() -> Prepared.of(subject(BRAIN, elsewhere), subject(BRAIN), AS_IS))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("mask.nii", "covers none");
  }

  @Test
  void withoutAlignmentImagesMustOverlap() {
    assertThatThrownBy(() -> Prepared.of(BRAIN, moved(BRAIN, Affine.translation(300, 0, 0)), AS_IS))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("image.nii", "does not overlap", "--no-affine");
    assertThat(Prepared.of(BRAIN, moved(BRAIN, Affine.translation(90, 0, 0)), AS_IS).warnings())
        .singleElement()
        .asString()
        .contains("% of its anatomy");
  }

  @Test
  void anImageInTheWrongUnitIsAlignedOrIsASpeck() {
    Affine metres = Affine.scaling(1e-3, 1e-3, 1e-3);
    Volume tiny = moved(BRAIN, metres);
    assertThat(Prepared.of(BRAIN, tiny, Prepared.ALIGNED).errorMm(metres)).isLessThan(1e-4);
    assertThat(Prepared.of(BRAIN, tiny, AS_IS).at(MOVING, 19, -12, 1)).isZero();
  }

  @Test
  void eachChannelHasItsOwnGridAndScale() {
    Volume second = changed(Images.of(Phantom.reference(61)), (x, y, z, v) -> v * v / 1e5);
    Subject both =
        new Subject(
            List.of(subject(BRAIN).channels().getFirst(), subject(second).channels().getFirst()),
            null,
            null,
            null);
    Prepared prepared = Prepared.of(both, both, AS_IS);
    Volume moving = prepared.store().source(MOVING);
    double[] at = prepared.box().voxelToWorld().inverse().apply(18, -10, 2);
    int[] voxel = {(int) Math.round(at[0]), (int) Math.round(at[1]), (int) Math.round(at[2])};
    assertThat(moving.get(0, voxel[0], voxel[1], voxel[2])).isCloseTo(0.6f, within(0.01f));
    assertThat(moving.get(1, voxel[0], voxel[1], voxel[2])).isCloseTo(0.36f, within(0.01f));
    assertThatThrownBy(() -> new Originals(both, subject(BRAIN)))
        .hasMessageContaining("2 fixed and 1 moving");
  }
}
