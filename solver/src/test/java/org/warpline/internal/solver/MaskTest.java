package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.grid.PencilFiles;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.map.PencilDeterminants;
import org.warpline.internal.solver.multilevel.ImagePair;

/** What a mask hides has no say, and moves with its surroundings. */
@Tag("slow")
class MaskTest {
  private static final int POINTS = 32;
  private static final double VOXEL = 2 * Math.PI / POINTS;

  /** A third of the ball's width, as 40 mm is of a brain's. */
  private static final double LESION_RADIUS = 0.7;

  private static final Map<String, Problems.Smooth> SHOWN =
      Map.of(
          "lesion", (x, y, z) -> distance(x - 3.7, y - 3, z - 3) > LESION_RADIUS ? 1 : 0,
          "skull", (x, y, z) -> distance(x - Math.PI, y - Math.PI, z - Math.PI) < 2.4 ? 1 : 0,
          "half", (x, _, _) -> x < 3.4 ? 1 : 0);

  @ParameterizedTest
  @CsvSource({
    "lesion, true, ssd",
    "lesion, false, mind",
    "skull, false, ssd",
    "skull, true, lncc",
    "half, false, mi",
    "half, true, ncc"
  })
  void brightOrDarkContentBehindAMaskChangesNoBit(String hidden, boolean inFixed, String distance) {
    SolverSettings settings =
        Problems.settings(Preset.FAST, "--iterations=2 --distance=" + distance);
    MemoryStore dark = hiding(hidden, inFixed, 0);
    MemoryStore bright = hiding(hidden, inFixed, 1.5);

    Problems.solve(dark, settings);
    Problems.solve(bright, settings);

    float[] map = Problems.values(dark, Handover.MAP, 0);
    assertThat(Arrays.mismatch(map, new float[map.length])).isNotNegative();
    assertThat(Arrays.mismatch(map, Problems.values(bright, Handover.MAP, 0))).isNegative();
  }

  /** The true map is a shear, to within 2% of volume. */
  @ParameterizedTest
  @CsvSource({"true, ssd", "false, ssd", "false, mind"})
  void aLesionKeepsItsVolume(boolean inFixed, String distance) {
    MemoryStore store = hiding("lesion", inFixed, 0);

    Problems.solve(store, Problems.settings(Preset.FAST, "--distance=" + distance));

    Space space = Problems.cube(POINTS, 1);
    List<Field> map =
        PencilFiles.read(
            store.source(inFixed ? Handover.MAP : Handover.INVERSE_MAP), space.domain());
    Field determinant = PencilDeterminants.of(space, VectorField.of(map::get)).central();
    Field lesion = Problems.field(space, (x, y, z) -> 1 - shown("lesion").at(x, y, z));
    assertThat(determinant.meanProduct(lesion) / lesion.mean()).isBetween(0.9, 1.1);
  }

  /** A blur of a few mean voxels would be under one slice here, and ring. */
  @Test
  void thickSlicesAreContinuedWithinTheRangeOfTheImage() {
    Space space =
        new Space(
            new Shape(POINTS, POINTS, 16),
            PeriodicBox.proportionalTo(1, 1, 5),
            new Discretisation(1, Discretisation.Derivatives.DIFFERENCES),
            Problems.cube(4, 1).domain().machine());
    Field image =
        Field.of(
            space.domain(), (x, y, z) -> 0.5 + 0.4 * Math.sin(x * VOXEL) * Math.cos(y * VOXEL + z));
    Field mask = Field.of(space.domain(), (_, _, z) -> z > 4 && z < 11 ? 1 : 0);

    new ImagePair(space, List.of(image), List.of(), mask, null, false).inpaint();

    assertThat(image.min()).isBetween(0.099, 0.15);
    assertThat(image.max()).isBetween(0.85, 0.901);
  }

  @Test
  void anEvenlyLowerWeightHidesNothing() {
    Space space = Problems.cube(16, 1);
    Field image = Problems.field(space, Problems::ball);

    new ImagePair(
            space, List.of(image), List.of(), Field.constant(space.domain(), 0.3f), null, false)
        .inpaint();

    assertThat(Problems.largestDifference(image, Problems.field(space, Problems::ball))).isZero();
  }

  private static MemoryStore hiding(String hidden, boolean inFixed, double content) {
    MemoryStore store = Problems.balls(POINTS);
    Problems.Smooth image = inFixed ? Problems::bentBall : Problems::ball;
    Problems.put(
        store,
        inFixed ? Handover.FIXED : Handover.MOVING,
        (x, y, z) -> shown(hidden).at(x, y, z) > 0 ? image.at(x, y, z) : content);
    Problems.put(store, inFixed ? Handover.FIXED_MASK : Handover.MOVING_MASK, shown(hidden));
    return store;
  }

  private static Problems.Smooth shown(String hidden) {
    return Objects.requireNonNull(SHOWN.get(hidden));
  }

  private static double distance(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }
}
