package org.warpline.internal.preprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.warpline.internal.preprocess.Images.BRAIN;
import static org.warpline.internal.preprocess.Images.changed;
import static org.warpline.internal.preprocess.Images.moved;
import static org.warpline.internal.preprocess.Images.subject;
import static org.warpline.internal.preprocess.Images.turnedAndMoved;
import static org.warpline.internal.preprocess.Prepared.ALIGNED;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.phantom.Phantom;

/** Alignment finds maps that are known. The voxels are 4 mm wide. */
@Tag("slow")
class RecoveryTest {
  private static final Affine MOTION = turnedAndMoved(30, 1, -1, 1);
  private static final Affine STRAIN = new Affine(1.1, 0.06, 0, 0, 0, 0.9, -0.05, 0, 0, 0, 1, 0);

  /** The brain of {@link Images#BRAIN} on other voxels, so that no two samples coincide. */
  private static final Volume RESCANNED = Images.of(Phantom.reference(57));

  @ParameterizedTest
  @CsvSource({"30,1,0,0", "-30,0,1,0", "30,0,0,1", "-30,1,2,-1", "90,1,0,0", "180,0,0,1"})
  void aTurnedAndMovedHead(double degrees, double x, double y, double z) {
    Affine motion = turnedAndMoved(degrees, x, y, z);
    Prepared prepared = Prepared.of(BRAIN, moved(RESCANNED, motion), ALIGNED);
    assertThat(prepared.errorMm(motion)).isLessThan(0.5);
    assertThat(prepared.warnings()).hasSize(degrees > 60 ? 1 : 0);
    assertThat(prepared.at(Handover.MOVING, -19, -12, 1)).as("thalamus").isBetween(0.55f, 0.65f);
  }

  static Stream<Named<Images.Formula>> contrasts() {
    Random random = new Random(1);
    return Stream.of(
        Named.of("inverted, bright background", (x, y, z, value) -> 1000 - value),
        Named.of("inverted, background 0", (x, y, z, value) -> value > 80 ? 1200 - value : 0),
        Named.of("power 0.6", (x, y, z, value) -> Math.pow(value, 0.6)),
        Named.of("bias", (x, y, z, value) -> value * (1 + 0.3 * Math.sin((x + y) / 50))),
        Named.of("noise", (x, y, z, value) -> Math.abs(value + 60 * random.nextGaussian())));
  }

  @ParameterizedTest
  @MethodSource("contrasts")
  void anotherContrast(Images.Formula contrast) {
    Volume moving = moved(changed(RESCANNED, contrast), MOTION);
    assertThat(Prepared.of(BRAIN, moving, ALIGNED).errorMm(MOTION)).isLessThan(2);
  }

  @Test
  void stretchShearAndAnotherSize() {
    Affine truth = MOTION.after(STRAIN).after(Affine.scaling(0.7, 0.7, 0.7));
    assertThat(Prepared.of(BRAIN, moved(RESCANNED, truth), ALIGNED).errorMm(truth)).isLessThan(0.5);
  }

  @Test
  void aMouseIsTreatedLikeAHuman() {
    Affine shrink = Affine.scaling(0.06, 0.06, 0.06);
    Volume moving = moved(Images.of(Phantom.subject(48, 1)), MOTION);
    Prepared human = Prepared.of(BRAIN, moving, ALIGNED);
    Prepared mouse = Prepared.of(moved(BRAIN, shrink), moved(moving, shrink), ALIGNED);
    assertThat(human.errorMm(shrink.inverse().after(mouse.affine()).after(shrink)))
        .isLessThan(0.01);
    assertThat(mouse.box().shape()).isEqualTo(human.box().shape());
  }

  @Test
  void anImageAndItselfGiveTheIdentity() {
    assertThat(Prepared.of(BRAIN, BRAIN, ALIGNED).errorMm(Affine.IDENTITY)).isLessThan(1e-9);
  }

  @Test
  void swappingTheImagesInvertsTheMap() {
    Volume other = Images.of(Phantom.subject(48, 2));
    Affine back = Prepared.of(other, BRAIN, ALIGNED).affine();
    assertThat(Prepared.of(BRAIN, other, ALIGNED).errorMm(back.inverse())).isLessThan(0.1);
  }

  @Test
  void aBallIsShiftedAndNotTurned() {
    Images.Formula ball =
        (x, y, z, value) -> Math.clamp(60 - Math.hypot(x, Math.hypot(y, z)), 0, 9);
    Affine shift = Affine.translation(7, -3, 11);
    Volume moving = moved(changed(RESCANNED, ball), shift);
    Prepared prepared = Prepared.of(changed(BRAIN, ball), moving, ALIGNED);
    assertThat(prepared.errorMm(shift, 0, 0, 0, 0)).isLessThan(0.1);
    assertThat(Math.toDegrees(Rotations.angleRadians(Rotations.nearest(prepared.affine()))))
        .isLessThan(2);
  }

  @Test
  void aSlabIsNotStretchedOverTheWholeBrain() {
    Volume slab = Images.regridded(RESCANNED, new Shape(57, 57, 16), Affine.translation(0, 0, 26));
    assertThat(Prepared.of(BRAIN, moved(slab, MOTION), ALIGNED).errorMm(MOTION)).isLessThan(1.5);
  }

  @Test
  void imagesWithLittleInCommonAreStillBroughtTogether() {
    Random random = new Random(1);
    Volume speckled = changed(RESCANNED, (x, y, z, value) -> value > 0 ? random.nextDouble() : 0);
    Affine apart = Affine.translation(400, 0, 0);
    Volume knee = Images.of(Phantom.wrongAnatomy(48, 1));
    for (Volume moving : new Volume[] {speckled, knee}) {
      Prepared prepared = Prepared.of(BRAIN, moved(moving, apart), ALIGNED);
      assertThat(prepared.errorMm(apart, 0, 0, 0, 0)).isLessThan(30);
    }
  }

  @Test
  void whatAMaskLeavesOutDoesNotCount() {
    // The right of this image is a second brain, which lies elsewhere.
    Volume decoy = Images.regridded(RESCANNED, RESCANNED.shape(), Affine.translation(0, 6, 0));
    float[] values = Images.values(RESCANNED, 0);
    float[] decoyValues = Images.values(decoy, 0);
    for (int i = 0; i < values.length; i++) {
      values[i] = i % 57 < 26 ? values[i] : decoyValues[i];
    }
    Volume mixed = Images.of(RESCANNED.grid(), values);
    Volume left = changed(BRAIN, (x, y, z, value) -> x < -18 ? 1 : 0);
    Affine none = Affine.IDENTITY;
    assertThat(Prepared.of(BRAIN, mixed, ALIGNED).errorMm(none)).isGreaterThan(10);
    assertThat(Prepared.of(subject(BRAIN), subject(mixed, left), ALIGNED).errorMm(none))
        .isLessThan(1.5);
    assertThat(Prepared.of(subject(mixed, left), subject(BRAIN), ALIGNED).errorMm(none))
        .isLessThan(1.5);
  }

  @Test
  void aStartIsImprovedOrWithoutASearchTakenAsItIs() {
    Affine truth = turnedAndMoved(120, 1, 1, 0).after(STRAIN);
    Affine start = truth.after(Affine.translation(5, -6, 4)).after(Rotations.about(0.1, 0, 0.1));
    Volume moving = moved(RESCANNED, truth);
    assertThat(Prepared.of(BRAIN, moving, ALIGNED.withInitialAffine(start)).errorMm(truth))
        .isLessThan(0.5);
    assertThat(Prepared.of(BRAIN, moving, Prepared.AS_IS.withInitialAffine(start)).affine())
        .isEqualTo(start);
  }

  @Test
  void anIncompressibleMapIsOnlyTurnedAndShifted() {
    Affine truth = MOTION.after(Affine.scaling(1.1, 1.1, 1.1));
    PreprocessSettings rigid = ALIGNED.with(SharedOptions.INCOMPRESSIBLE, true);
    Prepared searched = Prepared.of(BRAIN, moved(RESCANNED, truth), rigid);
    Prepared started = Prepared.of(BRAIN, moved(RESCANNED, truth), rigid.withInitialAffine(truth));
    for (Prepared prepared : new Prepared[] {searched, started}) {
      assertThat(prepared.affine().determinant()).isCloseTo(1, within(1e-9));
      assertThat(prepared.affine().columnLength(1)).isCloseTo(1, within(1e-9));
      assertThat(prepared.errorMm(MOTION)).isLessThan(8);
    }
    assertThat(started.warnings()).singleElement().asString().contains("only the rigid part");
  }
}
