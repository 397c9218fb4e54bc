package org.warpline.internal.preprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.warpline.internal.preprocess.Runs.pair;
import static org.warpline.internal.preprocess.Runs.preprocess;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.registration.Flirt;
import org.warpline.internal.formats.registration.Lta;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.intensity.Fingerprint;
import org.warpline.internal.phantom.Phantom;
import org.warpline.internal.testing.Program;

@Tag("slow")
class PreprocessCommandTest {
  private static final Volume SUBJECT =
      Images.moved(Images.of(Phantom.subject(50, 1)), Images.turnedAndMoved(20, 1, 2, 3));

  @TempDir Path folder;

  private Path fixed = Path.of("");
  private Path moving = Path.of("");
  private Path out = Path.of("");

  @BeforeEach
  void writeImages() {
    fixed = write("fixed.nii", Images.BRAIN);
    moving = write("moving.nii", SUBJECT);
    out = folder.resolve("out");
  }

  @Test
  void aPreparedReferenceAndAnyThreadsGiveTheSameBytes() throws IOException {
    Path mask = write("mask.nii", Images.changed(Images.BRAIN, (x, y, z, v) -> y > -50 ? 1 : 0));
    Path reference = folder.resolve("reference");
    Path later = folder.resolve("later");
    String points = "--grid-points=50000";
    Path atlas = write("atlas.nii", SUBJECT);
    pair(atlas, fixed, out, "--fixed-mask", atlas, "--moving-mask", mask, points, "--threads=1")
        .expect(0);
    preprocess("reference", "--fixed", atlas, "--fixed-mask", atlas, "--out", reference, points)
        .expect(0);
    Files.delete(atlas);
    String prepared = "--prepared-reference=" + reference;
    String masked = "--moving-mask=" + mask;
    preprocess(prepared, "--moving", fixed, masked, "--out", later, points, "--threads=3")
        .expect(0);
    assertThat(Folders.names(later)).hasSize(6).isEqualTo(Folders.names(out));
    for (String name : Folders.names(out)) {
      assertThat(Files.mismatch(out.resolve(name), later.resolve(name))).as(name).isEqualTo(-1);
    }
    assertThat(preprocess(prepared, "--moving", fixed, "--out", later).expect(2).err())
        .contains("reference", "grid_points=50000", "same options");
  }

  @Test
  void aRerunWithoutAMaskLeavesNoOldMask() throws IOException {
    pair(fixed, fixed, out, "--no-affine", "--fixed-mask", fixed).expect(0);
    pair(fixed, fixed, out, "--no-affine").expect(0);
    assertThat(Folders.names(out))
        .containsExactly("affine.txt", "fixed.arrow", "moving.arrow", "preprocess.json");
    assertThat(header(out).attributes()).containsEntry(Handover.BOUNDARY, Handover.BOUNDARY_ZERO);
  }

  @Test
  void thePaperKeepsTheWholeImageAndAPeriodicMap() {
    pair(fixed, fixed, out, "--no-affine", "--preset=paper").expect(0);
    Grid box = header(out).grid();
    Bounds image = Bounds.of(Images.BRAIN.shape());
    Bounds inBox =
        image.mapped(box.voxelToWorld().inverse().after(Images.BRAIN.grid().voxelToWorld()));
    for (int axis = 0; axis < 3; axis++) {
      assertThat(box.spacingMm(axis)).isEqualTo(4);
      assertThat(inBox.low()[axis]).isGreaterThanOrEqualTo(-0.5);
      assertThat(inBox.high()[axis]).isLessThanOrEqualTo(box.shape().along(axis) - 0.5);
    }
    assertThat(header(out).attributes())
        .containsEntry(Handover.BOUNDARY, Handover.BOUNDARY_PERIODIC);
  }

  @Test
  void anInitialAffineIsReadAsItkWritesIt() throws IOException {
    Path text = folder.resolve("start.tfm");
    Files.writeString(
        text,
        """
        #Insight Transform File V1.0
        #Transform 0
        Transform: AffineTransform_double_3_3
        Parameters: 0 -1 0 1 0 0 0 0 1 2 3 4
        FixedParameters: 10 0 0
        """);
    Path matlab = folder.resolve("start.mat");
    String script =
        """
        import sys, numpy, scipy.io
        scipy.io.savemat(sys.argv[1], format="4", oned_as="column", mdict={
            "AffineTransform_double_3_3": numpy.array([0., -1, 0, 1, 0, 0, 0, 0, 1, 2, 3, 4]),
            "fixed": numpy.array([10., 0, 0])})
        """;
    Program.python(List.of("scipy"), script, matlab).succeed();
    Affine map = ItkAffine.read(text);
    Grid grid = ImageFiles.header(fixed).grid();
    Path lta = Files.writeString(folder.resolve("start.lta"), Lta.text(map, grid, grid));
    Path flirt = Files.writeString(folder.resolve("start.fsl"), Flirt.text(map, grid, grid));
    for (Object start : List.of(text, matlab, lta, "flirt:" + flirt)) {
      pair(fixed, fixed, out, "--no-affine", "--initial-affine", start).expect(0);
      assertThat(ItkAffine.read(out.resolve("affine.txt")).toArray())
          .containsExactly(new double[] {0, -1, 0, -12, 1, 0, 0, 7, 0, 0, 1, 4}, within(1e-12));
    }
    ItkAffine.write(text, Affine.scaling(-1, 1, 1));
    assertThat(pair(fixed, fixed, out, "--initial-affine", text).expect(2).err())
        .contains("start.tfm", "mirrors");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--grid-spacing=1,5 | such as 1.5",
        "--grid-spacing=0 | above 0",
        "--grid-points=128 | all points",
        "--smoothing=NaN | from 0 to 10",
        "--moving=second.nii | 1 fixed and 2 moving",
        "--fixed-mask=absent.nii | absent.nii",
        "--prepared-reference=somewhere | leave out --fixed"
      })
  void aWrongCallIsExplainedAndLeavesNothing(String option, String explanation) {
    assertThat(pair(fixed, moving, out, option).expect(2).err()).contains(explanation);
    assertThat(out).doesNotExist();
  }

  @Test
  void allEighteenFormsOfAnImageGiveOneBoxAndTheSameValues() throws IOException {
    Path forms = folder.resolve("forms");
    Program.writeEquivalentFiles(moving, forms, 1);
    List<String> names = Folders.names(forms).stream().filter(n -> !n.endsWith(".img")).toList();
    assertThat(names).hasSize(18);
    Path asFixed = folder.resolve("as fixed");
    Path asMoving = folder.resolve("as moving");
    pair(moving, fixed, asFixed, "--grid-points=60000").expect(0);
    pair(fixed, moving, asMoving, "--grid-points=60000").expect(0);
    for (String name : names) {
      pair(forms.resolve(name), fixed, out, "--grid-points=60000").expect(0);
      assertSameAs(asFixed, name);
      pair(fixed, forms.resolve(name), out, "--grid-points=60000").expect(0);
      assertSameAs(asMoving, name);
    }
  }

  @Test
  void recordsWhichImagesItSaw() {
    pair(fixed, moving, out, "--grid-points=8000").expect(0);
    JsonObject summary = JsonObject.read(out.resolve("preprocess.json"));
    assertThat(summary.object("fixed").toMap())
        .containsEntry(Fingerprint.KEY, Fingerprint.of(Images.BRAIN));
    assertThat(summary.object("moving").toMap())
        .containsEntry(Fingerprint.KEY, Fingerprint.of(SUBJECT));
  }

  @Test
  void noVolumeIsHeldWhole() {
    // As floats, each image and each array of the box is larger than the heap.
    Shape large = new Shape(260, 260, 260);
    Path image = write("large.nii", Images.regridded(Images.BRAIN, large, zoom(37.0 / 260)));
    Program.of(Path.of(System.getProperty("java.home"), "bin", "java"), "-Xmx48m")
        .with("-cp", System.getProperty("java.class.path"), PreprocessCommand.class.getName())
        .with("--fixed", image, "--moving", image, "--out", out, "--grid-spacing=native")
        .with("--threads=2")
        .succeed();
    assertThat(header(out).grid().shape().voxels()).isGreaterThan(large.voxels());
    float[] fixedValues = Runs.values(out.resolve("fixed.arrow"));
    assertThat(Images.largestDifference(fixedValues, new float[fixedValues.length]))
        .isBetween(0.95, 1.05);
    assertThat(Images.largestDifference(fixedValues, Runs.values(out.resolve("moving.arrow"))))
        .isLessThan(1e-4);
  }

  private void assertSameAs(Path expected, String form) {
    assertThat(header(out).grid().matches(header(expected).grid())).as(form).isTrue();
    assertThat(header(out).attributes()).as(form).isEqualTo(header(expected).attributes());
    for (String name : List.of("fixed.arrow", "moving.arrow")) {
      float[] values = Runs.values(out.resolve(name));
      assertThat(Images.largestDifference(values, Runs.values(expected.resolve(name))))
          .as(form + " " + name)
          .isLessThan(1e-3);
    }
  }

  private static Affine zoom(double voxelsPerVoxel) {
    return Affine.translation(5, 5, 5)
        .after(Affine.scaling(voxelsPerVoxel, voxelsPerVoxel, voxelsPerVoxel));
  }

  private static VolumeHeader header(Path prepared) {
    try (VolumeSource source = ArrowVolume.open(prepared.resolve("fixed.arrow"))) {
      return source.header();
    }
  }

  private Path write(String name, Volume volume) {
    NiftiWriter.write(folder.resolve(name), volume);
    return folder.resolve(name);
  }
}
