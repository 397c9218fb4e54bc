package org.warpline.internal.formats.itk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

class ItkTransformsTest {
  private static final String MATRIX = "1.1 0.1 0.2 -0.1 0.9 0.05 0 0.3 1 1.5 -2 3";
  private static final String HEAD = "#Insight Transform File V1.0\n";

  @TempDir Path folder;

  private static String member(String kind, String parameters, String fixed) {
    return "Transform: %s_double_3_3\nParameters: %s\nFixedParameters: %s\n"
        .formatted(kind, parameters, fixed);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("affine.txt"), text);
  }

  @Test
  void writingAndReadingGiveTheSameDoubles() {
    Affine map = new Affine(new Random(1).doubles(12, -1e-3, 1e3).toArray());
    ItkAffine.write(folder.resolve("map.txt"), map);
    assertThat(ItkAffine.read(folder.resolve("map.txt"))).isEqualTo(map);
  }

  /** Checks both readers, and the three formats of warps, against one another through ITK. */
  @ParameterizedTest
  @CsvSource({
    "AffineTransform, " + MATRIX + ", 4 5 6, nii.gz",
    "VersorRigid3DTransform, 0.1 -0.2 0.3 1 2 3, 4 5 6, nrrd",
    "TranslationTransform, 1 2 3, '', mha"
  })
  void plastimatchsWarpOfATransformMovesPointsAsItDoes(
      String kind, String parameters, String fixed, String format) throws IOException {
    Affine map = ItkAffine.read(write(HEAD + member(kind, parameters, fixed)));
    ItkAffine.write(folder.resolve("ours.txt"), map);
    NiftiWriter.write(
        folder.resolve("fixed.nii"), TestVolumes.counting(TestVolumes.header(5, 4, 3, 1)));
    for (String input : List.of("affine.txt", "ours.txt")) {
      Path warp = folder.resolve(input + "." + format);
      Program.of(Require.tool("plastimatch"), "xf-convert", "--input", input, "--output", warp)
          .with("--output-type", "vf", "--fixed", "fixed.nii")
          .in(folder)
          .succeed();
      assertWarpIs(warp, map);
    }
  }

  @ParameterizedTest
  @CsvSource({"4 5 6, false", "4 5 6 1, true"})
  void transformixAgreesOnEulerAngles(String fixed, boolean zyx) throws IOException {
    String parameters = "0.1 -0.2 0.3 1 2 3";
    Files.writeString(
        folder.resolve("elastix.txt"),
        """
        (Transform "EulerTransform")
        (NumberOfParameters 6)
        (TransformParameters %s)
        (CenterOfRotationPoint 4 5 6)
        (ComputeZYX "%b")
        (FixedImageDimension 3)
        (MovingImageDimension 3)
        (Size 5 4 3)
        (Spacing 1 2 3)
        (Origin 7 8 9)
        (ResultImageFormat "nii")
        """
            .formatted(parameters, zyx));
    Program.of(Require.tool("transformix"), "-def", "all", "-tp", "elastix.txt", "-out", ".")
        .in(folder)
        .succeed();

    Affine map = ItkAffine.read(write(HEAD + member("Euler3DTransform", parameters, fixed)));
    assertWarpIs(folder.resolve("deformationField.nii"), map);
  }

  @Test
  void aSimilarityTurnsAndScalesAboutItsCentre() throws IOException {
    String quarterTurn = "0 0 " + Math.sqrt(0.5) + " 0 0 5 2";
    Affine map = ItkAffine.read(write(member("Similarity3DTransform", quarterTurn, "1 0 0")));
    // In LPS, (2, 0, 0) goes to (1, 2, 5).
    assertThat(map.apply(-2, 0, 0)).containsExactly(new double[] {-1, -2, 5}, within(1e-12));
  }

  private static void assertWarpIs(Path file, Affine map) {
    Volume warp = ItkWarp.load(file, new Scratch(), Progress.SILENT);
    for (int i = 0; i < 60; i++) {
      int[] voxel = {i % 5, i / 5 % 4, i / 20};
      double[] point = warp.grid().voxelToWorld().apply(voxel[0], voxel[1], voxel[2]);
      for (int axis = 0; axis < 3; axis++) {
        assertThat(point[axis] + warp.get(axis, voxel[0], voxel[1], voxel[2]))
            .isCloseTo(map.coordinate(axis, point[0], point[1], point[2]), within(1e-4));
      }
    }
  }

  @Test
  void theNiftiIntentTellsLpsFromRasAndAWarpFromASeries() {
    String script =
        """
        import nibabel as nb, numpy as np
        for intent in (0, 1006, 1007):
            field = nb.Nifti1Image(np.tile(np.int16([1, 2, 3]), (2, 2, 2, 1, 1)), np.eye(4))
            field.header.set_intent(intent)
            nb.save(field, f"{intent}.nii")
        """;
    Program.python(List.of("nibabel"), script).in(folder).succeed();

    assertThat(vectors("1006.nii")).containsOnly(1, 2, 3);
    assertThat(vectors("1007.nii")).containsOnly(-1, -2, 3);
    assertThatThrownBy(() -> vectors("0.nii")).hasMessageContainingAll("0.nii", "intent 1007");
  }

  private float[] vectors(String name) {
    return TestVolumes.values(ItkWarp.load(folder.resolve(name), new Scratch(), Progress.SILENT));
  }

  @Test
  void aMatlabFileMeansWhatItsTextDoes() throws IOException {
    String script =
        """
        import sys, numpy as np, scipy.io
        for name, dtype in (("double", "f8"), ("float", "f4")):
            variables = {f"AffineTransform_{name}_3_3": np.array(sys.argv[1].split(), dtype),
                         "fixed": np.array([4, 5, 6], dtype)}
            scipy.io.savemat(f"{name}.mat", variables, format="4", oned_as="column")
        """;
    Program.python(List.of("scipy"), script, MATRIX).in(folder).succeed();
    Affine text = ItkAffine.read(write(HEAD + member("AffineTransform", MATRIX, "4 5 6")));

    assertThat(ItkAffine.read(folder.resolve("double.mat"))).isEqualTo(text);
    assertThat(ItkAffine.read(folder.resolve("float.mat")).toArray())
        .containsExactly(text.toArray(), within(1e-6));
  }

  @Test
  void aCompositeAppliesItsLastMemberFirst() throws IOException {
    String doubling = member("AffineTransform", "2 0 0 0 2 0 0 0 2 0 0 0", "0 0 0");
    String shift = member("TranslationTransform", "0 0 1", "");
    Path file = write(HEAD + "Transform: CompositeTransform_double_3_3\n" + doubling + shift);
    assertThat(ItkAffine.read(file).apply(0, 0, 0)).containsExactly(0, 0, 2);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8", "UTF-16LE", "UTF-16BE"})
  void textAsEditorsSaveIt(String charset) throws IOException {
    String text = HEAD + member("AffineTransform", MATRIX, "4 5 6");
    String saved = "\ufeff" + text.replace("\n", " \r\n\r\n").replace(' ', '\t').replace('.', ',');
    assertThat(ItkAffine.read(Files.write(folder.resolve("saved.tfm"), saved.getBytes(charset))))
        .isEqualTo(ItkAffine.read(write(text)));
  }

  @Test
  void whatIsNoItkAffineIsNamed() throws IOException {
    String good = member("AffineTransform", MATRIX, "4 5 6");
    assertRefused("MNI Transform File\n", "lta_convert");
    assertRefused("(Transform \"EulerTransform\")\n(TransformParameters 1)", "elastix");
    assertRefused(member("BSplineTransform", "1", "1"), "BSplineTransform");
    assertRefused(good.replace("_3_3", "_2_2"), "2D");
    assertRefused(good.replace("1.1 ", ""), "11 Parameters instead of 12");
    assertRefused(good.replace("1.1", "one"), "line 2: one is not a number");
    assertRefused(good.replace("1.1", "NaN"), "not finite");
    assertRefused(good.replace("FixedP", "FixP"), "line 3");
    assertRefused(good.substring(0, good.indexOf("Fixed")), "0 FixedParameters");
    assertRefused(good + good, "2 ITK transforms");
  }

  private void assertRefused(String text, String cause) throws IOException {
    Path file = write(text);
    assertThatThrownBy(() -> ItkAffine.read(file))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("affine.txt", cause);
  }
}
