package org.warpline.internal.preprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.warpline.internal.preprocess.Images.changed;
import static org.warpline.internal.preprocess.Images.moved;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

@Tag("slow")
class RealBrainsTest {
  private static final PreprocessSettings QUICK =
      Prepared.ALIGNED.with(PreprocessOptions.GRID_POINTS, 50_000L);
  private static final double[] NIREP_CENTRE_MM = {-127, 150, 135};
  private static final Path MRICRON = Path.of("/usr/share/mricron/templates");

  @Test
  void alignmentRaisesTheOverlapOfLabels() {
    Affine affine = Prepared.of(load(nirep("na03")), load(nirep("na04")), QUICK).affine();
    String script =
        """
        import json, sys, nibabel, numpy as np
        from scipy.ndimage import affine_transform
        fixed, moving = (nibabel.load(name) for name in sys.argv[1:3])
        truth = np.asanyarray(fixed.dataobj)[::2, ::2, ::2]
        found = np.vstack([np.reshape(json.loads(sys.argv[3]), (3, 4)), [0, 0, 0, 1]])
        for affine in np.eye(4), found:
            matrix = np.linalg.inv(moving.affine) @ affine @ fixed.affine @ np.diag([2, 2, 2, 1])
            seen = affine_transform(np.asanyarray(moving.dataobj), matrix, 0, truth.shape, order=0)
            print(np.mean([2 * np.sum((truth == k) & (seen == k)) / np.sum([truth == k, seen == k])
                           for k in np.unique(truth)[1:]]))
        """;
    List<Double> dice =
        Program.python(
                List.of("nibabel", "scipy"), script, nirep("na03_seg"), nirep("na04_seg"), affine)
            .succeed()
            .out()
            .lines()
            .map(Double::valueOf)
            .toList();
    assertThat(dice.get(1)).isGreaterThan(dice.get(0) + 0.06);
  }

  @Test
  void poseShadingAndContrastHardlyChangeTheMap() {
    Volume fixed = halved(nirep("na01"));
    Volume moving = halved(nirep("na02"));
    Affine motion = Images.turnedAndMoved(30, 1, -1, 1);
    Affine expected = motion.after(Prepared.of(fixed, moving, QUICK).affine());
    List<Images.Formula> changes =
        List.of(
            (x, y, z, value) -> value,
            (x, y, z, value) -> 255 - value,
            (x, y, z, value) -> Math.pow(value, 0.6),
            (x, y, z, value) -> value * (1 + 0.3 * Math.sin(y / 45 + z / 60)),
            (x, y, z, value) -> value > 0 ? 250 - value : 0);
    // In the last, the faint rim of the brain becomes its brightest part, and it looks larger.
    double[] allowedMm = {0.2, 0.2, 1.5, 1.5, 4};
    for (int i = 0; i < changes.size(); i++) {
      Prepared prepared = Prepared.of(fixed, moved(changed(moving, changes.get(i)), motion), QUICK);
      assertThat(prepared.errorMm(expected, 55, NIREP_CENTRE_MM))
          .as("change %d", i)
          .isLessThan(allowedMm[i]);
    }
  }

  @Test
  void aBrainOfAnotherStudyIsFoundWithOrWithoutItsSkull() {
    Volume fixed = halved(nirep("na01"));
    Prepared brain =
        Prepared.of(fixed, load(Require.file(MRICRON.resolve("ch2bet.nii.gz"))), QUICK);
    Prepared head = Prepared.of(fixed, load(Require.file(MRICRON.resolve("ch2.nii.gz"))), QUICK);
    // NIREP's headers give 1 mm for voxels of 0.7 mm, and ch2 has the large size of MNI space.
    assertThat(Math.cbrt(brain.affine().determinant())).isBetween(0.7, 0.8);
    assertThat(head.errorMm(brain.affine(), 55, NIREP_CENTRE_MM)).isLessThan(4);
    assertThat(brain.warnings()).isEmpty();
  }

  private static Path nirep(String name) {
    return Require.shared("data/nirep/" + name + ".nii.gz");
  }

  private static Volume load(Path file) {
    return ImageFiles.loadScalar(file, new Scratch(), Progress.SILENT);
  }

  private static Volume halved(Path file) {
    return Images.regridded(load(file), new Shape(128, 150, 128), Affine.scaling(2, 2, 2));
  }
}
