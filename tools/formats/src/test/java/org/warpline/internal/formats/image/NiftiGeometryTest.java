package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;
import org.warpline.internal.formats.image.nifti.Quaternions;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

class NiftiGeometryTest {
  private static final Affine QFORM = new Affine(0, 0, -3, 5, 1, 0, 0, 6, 0, 2, 0, 7);
  private static final Affine MOVED = new Affine(-1, 0, 0, 50, 0, 2, 0, 60, 0, 0, 3, 70);
  private static final Affine SKEWED = new Affine(-1, 0.02, 0, 50, 0, 2, 0, 60, 0, 0, 3, 70);
  private static final Affine ZEROS = new Affine(new double[12]);

  /** An empty warning stands for none. */
  record Case(int qformCode, int sformCode, Affine sform, Affine expected, String warning) {}

  @TempDir Path folder;

  static Stream<Case> casesThatItkReads() {
    return Stream.of(
        new Case(1, 0, MOVED, QFORM, ""),
        new Case(0, 2, MOVED, MOVED, ""),
        new Case(1, 2, QFORM, QFORM, ""),
        new Case(1, 1, MOVED, MOVED, "disagree .* using the sform"),
        new Case(1, 2, MOVED, QFORM, "disagree .* using the qform"),
        new Case(2, 4, MOVED, QFORM, "disagree .* using the qform"),
        new Case(1, 1, SKEWED, QFORM, "skewed; using the qform"),
        new Case(0, 0, MOVED, Affine.scaling(-1, -2, 3), "neither .* using its voxel sizes"));
  }

  static Stream<Case> otherCases() {
    Affine larger = MOVED.after(Affine.scaling(2, 2, 2));
    return Stream.of(
        new Case(0, 1, SKEWED, SKEWED, "using the skewed sform"),
        new Case(0, 1, larger, larger, "pixdim disagree .* using the sform"),
        new Case(1, 1, ZEROS, QFORM, "singular .* using the qform"));
  }

  @ParameterizedTest
  @MethodSource({"casesThatItkReads", "otherCases"})
  void choosesAMatrixAndSaysWhich(Case given) throws IOException {
    ImageHeader header = ImageFiles.header(write(given));

    assertThat(header.grid().voxelToWorld().toArray())
        .containsExactly(given.expected().toArray(), within(1e-6));
    assertThat(header.warnings()).hasSize(given.warning().isEmpty() ? 0 : 1);
    assertThat(String.join("", header.warnings())).containsPattern(given.warning());
  }

  @ParameterizedTest
  @MethodSource("casesThatItkReads")
  void itkChoosesTheSame(Case given) throws IOException {
    String printed =
        Program.of(Require.tool("plastimatch"), "header", write(given)).succeed().out();
    Map<String, String> lines = new HashMap<>();
    printed.lines().map(line -> line.split(" = ", 2)).forEach(pair -> lines.put(pair[0], pair[1]));
    double[] direction = numbers(lines, "Direction");
    double[] rows = new double[12];
    for (int i = 0; i < 9; i++) {
      rows[4 * (i / 3) + i % 3] = direction[i] * numbers(lines, "Spacing")[i % 3];
      rows[4 * (i / 3) + 3] = numbers(lines, "Origin")[i / 3];
    }

    assertThat(Affine.scaling(-1, -1, 1).after(new Affine(rows)).toArray())
        .containsExactly(given.expected().toArray(), within(1e-3));
  }

  @Test
  void theUserCanChooseEitherMatrix() throws IOException {
    Path tilted = write(new Case(1, 1, SKEWED, QFORM, ""));
    assertThat(ImageFiles.header(tilted).warnings().getFirst()).contains("--nifti-matrix sform");
    ImageHeader header = TiffTest.reading("--nifti-matrix=sform").header(tilted);
    assertThat(header.grid().voxelToWorld().toArray())
        .containsExactly(SKEWED.toArray(), within(1e-6));
    assertThat(header.warnings()).isEmpty();

    header =
        TiffTest.reading("--nifti-matrix=qform").header(write(new Case(1, 1, MOVED, MOVED, "")));
    assertThat(header.grid().voxelToWorld().toArray())
        .containsExactly(QFORM.toArray(), within(1e-6));
  }

  @Test
  void aWarpInMicronsHasItsVectorsInMicrons() throws IOException {
    float[] vectors = new float[3 * NiftiBytes.VOXELS];
    Arrays.fill(vectors, 500);
    Path file =
        new NiftiBytes()
            .set(HeaderField.DIM, 5, 4, 3, 2, 1, 3)
            .set(HeaderField.INTENT_CODE, 1007)
            .set(HeaderField.XYZT_UNITS, 3)
            .set(HeaderField.QOFFSET, 8, 0, 0)
            .floats(vectors)
            .write(folder.resolve("warp.nii"));
    TestVolumes.Warnings warnings = new TestVolumes.Warnings();
    Volume warp = ImageFiles.loadRasVectors(ImageFiles.header(file), new Scratch(), warnings);
    assertThat(new float[] {warp.at(0, 5), warp.at(1, 5), warp.at(2, 5)})
        .containsExactly(new float[] {-0.5f, -0.5f, 0.5f}, within(1e-6f));
    assertThat(String.join("", warnings.messages)).contains("from 5.4 on", "its vectors");
  }

  private static double[] numbers(Map<String, String> lines, String key) {
    return Arrays.stream(lines.getOrDefault(key, "").split(" "))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private Path write(Case given) throws IOException {
    return new NiftiBytes()
        .set(HeaderField.QFORM_CODE, given.qformCode())
        .set(HeaderField.PIXDIM, -1)
        .set(HeaderField.QUATERN, 0.5, 0.5, 0.5)
        .set(HeaderField.QOFFSET, 5, 6, 7)
        .set(HeaderField.SFORM_CODE, given.sformCode())
        .set(HeaderField.SROW, given.sform().toArray())
        .write(folder.resolve("image.nii"));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 1000", "2, 1", "3, 0.001", "11, 0.001"})
  void metresAndMicronsBecomeMillimetres(int units, double mm) throws IOException {
    Path file =
        new NiftiBytes()
            .set(HeaderField.XYZT_UNITS, units)
            .set(HeaderField.QOFFSET, 8, 0, 0)
            .write(folder.resolve("units.nii"));
    assertThat(ImageFiles.header(file).grid().voxelToWorld().apply(1, 1, 1))
        .containsExactly(new double[] {9 * mm, 2 * mm, 3 * mm}, within(1e-9));
  }

  @Test
  void everyRotationSurvivesItsQuaternion() {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      double[] axis = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
      double length = Math.hypot(axis[0], Math.hypot(axis[1], axis[2]));
      double sine = i % 5 == 0 ? 1 : random.nextDouble(0.999);
      Affine rotation =
          Quaternions.rotation(Arrays.stream(axis).map(v -> v * sine / length).toArray());

      assertThat(rotation.determinant()).isCloseTo(1, within(1e-12));
      assertThat(Quaternions.rotation(Quaternions.vectorPart(rotation)).toArray())
          .containsExactly(rotation.toArray(), within(1e-9));
    }
  }
}
