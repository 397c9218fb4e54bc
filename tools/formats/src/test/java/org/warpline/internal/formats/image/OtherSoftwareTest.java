package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** Files that we did not write. */
@Tag("slow")
class OtherSoftwareTest {
  @TempDir Path folder;

  @Test
  void readsEveryFormatAndTypeOfNibabelAsItDoes() throws IOException {
    Nibabel.writeImages(folder);
    List<Path> descriptions =
        files(folder).stream().filter(file -> file.toString().endsWith(Nibabel.EXPECTED)).toList();

    assertThat(descriptions).hasSize(37);
    for (Path description : descriptions) {
      Path image = Path.of(description.toString().replace(Nibabel.EXPECTED, ""));
      Nibabel.assertReadAsDescribed(image, description);
    }
  }

  @Test
  void readsTheNrrdAndMetaImageFilesOfPlastimatch() throws IOException {
    Path plastimatch = Require.tool("plastimatch");
    Nibabel.writeImages(folder);
    for (String type : List.of("u1", "i2", "u2", "u4", "f4", "f8")) {
      for (String format : List.of("nrrd", "nhdr", "mha", "mhd")) {
        Path converted = folder.resolve(type + "_" + format + "." + format);
        Program.of(plastimatch, "convert", "--input", type + ".nii", "--output-img", converted)
            .in(folder)
            .succeed();
        Nibabel.assertReadAsDescribed(converted, folder.resolve(type + ".nii" + Nibabel.EXPECTED));
      }
    }
  }

  @Test
  void pointsFromDicomToDcm2niix() throws IOException {
    new NiftiBytes().write(folder.resolve("scan.nii"));
    Path series = folder.resolve("patient/series");
    Program.of(Require.tool("plastimatch"), "convert", "--input", "scan.nii")
        .with("--output-dicom", series)
        .in(folder)
        .succeed();
    Path slice = files(series).getFirst();
    for (Path file : files(series)) {
      slice = Files.move(file, Path.of(file.toString().replace(".dcm", "")));
    }

    for (Path given : List.of(series, folder.resolve("patient"), slice)) {
      assertThatThrownBy(() -> ImageFiles.header(given))
          .hasMessageContainingAll(given.toString(), "DICOM", "dcm2niix");
    }
  }

  @Test
  void eachOfNibabelsSamplesIsReadAsItReadsItOrRefusedWithItsCause() throws IOException {
    Map<String, String> causes =
        Map.of(
            "analyze.hdr", "analyze.img is missing",
            "nifti1.hdr", "nifti1.img is missing",
            "nifti2.hdr", "nifti2.img is missing",
            "row_major.dconn.nii", "CIFTI");
    Path samples = Require.shared("data/nifti-samples");
    List<Path> volumes =
        files(samples).stream().filter(file -> !causes.containsKey(name(file))).toList();
    Nibabel.describe(folder, volumes);

    assertThat(volumes).hasSizeGreaterThanOrEqualTo(8);
    for (Path volume : volumes) {
      Nibabel.assertReadAsDescribed(volume, folder.resolve(name(volume) + Nibabel.EXPECTED));
      assertThat(ImageFiles.header(volume).warnings()).isEmpty();
    }
    causes.forEach(
        (name, cause) ->
            assertThatThrownBy(() -> ImageFiles.header(samples.resolve(name)))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll(name, cause));
  }

  @Test
  void eighteenFormsOfOneImageShowTheSameAtEveryPlace() throws IOException {
    Path brain = Require.shared("data/nirep/na01.nii.gz");
    Program.writeEquivalentFiles(brain, folder, 9);
    List<Path> forms = files(folder).stream().filter(file -> !name(file).endsWith(".img")).toList();

    assertThat(forms).hasSize(18);
    try (Scratch scratch = new Scratch()) {
      Volume plain =
          ImageFiles.loadScalar(folder.resolve("plain.nii.gz"), scratch, Progress.SILENT);
      for (Path form : forms) {
        Volume read = ImageFiles.loadScalar(form, scratch, Progress.SILENT);
        float[] expected = TestVolumes.values(plain);
        float[] found = onGridOf(plain, read, name(form).startsWith("brighter") ? 1000 : 1);
        assertThat(found).as("%s", form).containsExactly(expected, within(0.002f));
      }
    }
  }

  private static float[] onGridOf(Volume plain, Volume other, float gain) {
    Affine toOther = other.grid().voxelToWorld().inverse().after(plain.grid().voxelToWorld());
    for (double entry : toOther.toArray()) {
      assertThat(entry).isCloseTo(Math.rint(entry), within(1e-5));
    }
    Shape shape = plain.shape();
    float[] values = new float[(int) shape.voxels()];
    for (int i = 0; i < values.length; i++) {
      int row = i / shape.nx();
      int z = row / shape.ny();
      double[] at = toOther.apply(i % shape.nx(), row % shape.ny(), z);
      values[i] =
          other.get(0, (int) Math.rint(at[0]), (int) Math.rint(at[1]), (int) Math.rint(at[2]))
              / gain;
    }
    return values;
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
