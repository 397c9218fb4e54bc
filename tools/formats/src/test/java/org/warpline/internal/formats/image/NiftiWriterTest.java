package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

class NiftiWriterTest {
  private static final VolumeHeader SMALL = TestVolumes.header(5, 4, 3, 1);

  private static final String CHECK_WITH_NIBABEL =
      """
      import nibabel as nb, numpy as np
      world = [[-0.6, -1.6, 0, 10.25], [-0.8, 1.2, 0, -20.5], [0, 0, 4, 30], [0, 0, 0, 1]]
      def check(name, kind, shape, dtype, values):
          image = nb.load(name)
          header = image.header
          assert (type(image), image.shape, header.get_data_dtype()) == (kind, shape, dtype), name
          assert (header["qform_code"], header["sform_code"]) == (1, 1), name
          assert np.allclose([image.get_qform(), image.get_sform()], world, atol=1e-5), name
          assert header.get_xyzt_units() == ("mm", "sec"), name
          assert np.array_equal(np.asanyarray(image.dataobj).ravel("F"), values), name
          return header
      n = np.arange
      one, two = nb.Nifti1Image, nb.Nifti2Image
      check("image.nii", one, (5, 4, 3), "f4", n(60))
      assert check("series.nii.gz", one, (5, 4, 3, 2), "f4", n(120)).get_zooms()[3] == 2.5
      check("wide.nii.gz", two, (40000, 4, 2), "f4", n(320000))
      check("clamped.nii.gz", one, (5, 4, 3, 3), "i1", np.minimum(n(180), 127))
      check("labels.nii.gz", one, (5, 4, 3), "i4", 614454277 - n(60))
      lps = n(180) * np.repeat([-1, -1, 1], 60)
      assert check("warp.nii.gz", one, (5, 4, 3, 1, 3), "f4", lps)["intent_code"] == 1007
      """;

  @TempDir Path folder;

  @Test
  void nibabelAndTheReferenceLibraryAcceptEveryKind() {
    VolumeHeader three = TestVolumes.header(5, 4, 3, 3);
    VolumeHeader series = TestVolumes.header(5, 4, 3, 2).with(ImageHeader.TIME_STEP_S, "2.5");
    long[] ids = new long[60];
    Arrays.setAll(ids, i -> 614_454_277L - i);
    NiftiWriter.write(folder.resolve("image.nii"), TestVolumes.counting(SMALL));
    NiftiWriter.write(folder.resolve("series.nii.gz"), TestVolumes.counting(series));
    NiftiWriter.write(
        folder.resolve("wide.nii.gz"), TestVolumes.counting(TestVolumes.header(40_000, 4, 2, 1)));
    fill(NiftiWriter.image(folder.resolve("clamped.nii.gz"), three, VoxelType.INT8), three);
    fill(NiftiWriter.labels(folder.resolve("labels.nii.gz"), SMALL.grid(), ids), SMALL);
    fill(ItkWarp.writer(folder.resolve("warp.nii.gz"), SMALL.grid()), three);

    Program.python(List.of("nibabel"), CHECK_WITH_NIBABEL).in(folder).succeed();
    for (String name : List.of("image.nii", "series.nii.gz", "labels.nii.gz", "warp.nii.gz")) {
      Program check = Program.of(Require.tool("nifti_tool"), "-check_hdr", "-infiles", name);
      assertThat(check.in(folder).succeed().out()).contains("header IS GOOD");
    }
    assertThat(ImageFiles.header(folder.resolve("series.nii.gz")).volume().attributes())
        .isEqualTo(series.attributes());
  }

  private static void fill(VolumeSink sink, VolumeHeader header) {
    try (sink) {
      Slabs.copy(TestVolumes.counting(header), sink);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {".nii", ".NII.GZ"})
  void threadsAndSlabsLeaveNoTrace(String suffix) throws IOException {
    VolumeHeader header = TestVolumes.header(33, 17, 30, 3);
    Shape shape = header.grid().shape();
    Path inOrder = folder.resolve("in order" + suffix);
    NiftiWriter.write(inOrder, TestVolumes.counting(header));
    Path scattered = folder.resolve("scattered" + suffix);
    try (Workers workers = new Workers(5);
        VolumeSink sink = NiftiWriter.image(scattered, header)) {
      workers.forEach(
          10,
          (_, item) -> {
            Region slab = Region.slab(shape, 27 - 3 * item, 3);
            for (int component = 0; component < 3; component++) {
              sink.write(component, slab, TestVolumes.counting(shape, component, slab));
            }
          });
    }

    assertThat(Files.mismatch(inOrder, scattered)).isEqualTo(-1);
    assertThat(Streams.isGzip(scattered, 0)).isEqualTo(suffix.endsWith("GZ"));
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void aSkewedGridComesBackSkewed() {
    Grid skewed = new Grid(new Shape(5, 4, 3), new Affine(1, 0.25, 0, 1, 0, 1, 0, 2, 0, 0, 1, 3));
    Path file = folder.resolve("skewed.nii");
    NiftiWriter.write(file, TestVolumes.counting(VolumeHeader.image(skewed, 1)));
    assertThat(ImageFiles.header(file).grid()).isEqualTo(skewed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"part.nii", "part.nii.gz"})
  void aFileWithAPlaneMissingIsRemoved(String name) {
    VolumeSink sink = NiftiWriter.image(folder.resolve(name), SMALL);
    sink.write(0, Region.slab(SMALL.grid().shape(), 1, 2), new float[40]);

    assertThatThrownBy(() -> ImageFiles.header(folder.resolve(name))).isInstanceOf(Failure.class);
    assertThatThrownBy(sink::close).isInstanceOf(IllegalStateException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFullDiskIsNamed() throws IOException {
    Path full = Require.file(Path.of("/dev/full"));
    Path file = Files.createSymbolicLink(folder.resolve("full.nii.gz"), full);
    assertThatThrownBy(() -> NiftiWriter.write(file, TestVolumes.counting(SMALL)))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("full.nii.gz", "cannot be written");
  }
}
