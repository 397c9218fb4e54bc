package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.MatrixText;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.points.PointFile;
import org.warpline.internal.formats.registration.Lta;
import org.warpline.internal.formats.registration.TransformFiles;
import org.warpline.internal.formats.registration.TransformName;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Program;

/**
 * Damages good files at random. Each must give a usable result, or one line that names a file. For
 * a longer run, set the system properties fuzz.rounds and fuzz.seed.
 */
@Tag("slow")
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 600);
  private static final long SEED = Long.getLong("fuzz.seed", 1);

  private static final String[] WORDS = {
    "",
    "0",
    "-1",
    "4",
    "1e400",
    "1e-320",
    "NaN",
    "2147483648",
    "99999999999999999999",
    "none",
    "\n",
    "\n\n",
    "(",
    "\0",
    ":",
    "=",
    "%d ",
    "../"
  };

  private static final int[] EDGES = {0, 1, 2, 4, 0x7f, 0x80, 0xc0, 0xff};

  @TempDir static Path folder;

  @BeforeAll
  static void writeGoodFiles() throws IOException {
    Nibabel.writeImages(folder);
    TiffTest.write(folder);
    byte[] shorts = TextFormatsTest.shorts(24);
    String nrrd = TextFormatsTest.NRRD + "line skip: 0\nbyte skip: 0\nspace units: \"mm\"\n";
    String meta = TextFormatsTest.META_IMAGE + "HeaderSize = 0\nElementNumberOfChannels = 2\n";
    Files.write(folder.resolve("data.raw"), shorts);
    Files.writeString(folder.resolve("a.nhdr"), nrrd + "data file: data.raw\n");
    Files.writeString(folder.resolve("a.mhd"), meta + "ElementDataFile = data.raw\n");
    TextFormatsTest.write(
        folder.resolve("a.nrrd"), nrrd.replace("raw", "gzip") + "\n", NiftiBytes.gzip(shorts));
    TextFormatsTest.write(
        folder.resolve("a.mha"),
        meta + "CompressedData = True\nElementDataFile = LOCAL\n",
        TextFormatsTest.zlib(shorts));
    try (InputStream in =
        Streams.open(folder.resolve("i8_big_nifti2.nii.gz"), 0, Streams.Packing.GZIP)) {
      Files.copy(in, folder.resolve("nifti2.nii"));
    }
    ArrowVolume.write(
        folder.resolve("a.arrow"),
        TestVolumes.counting(TestVolumes.header(3, 2, 2, 1).with("k", "v")));
    ItkAffine.write(folder.resolve("affine.txt"), TestVolumes.OBLIQUE);
    String script =
        """
        import scipy.io
        matrix = [1.0, 0, 0, 0, 1, 0, 0, 0, 1, 2, 3, 4]
        variables = {"AffineTransform_double_3_3": matrix, "fixed": [1.0, 2, 3]}
        scipy.io.savemat("affine.mat", variables, format="4", oned_as="column")
        """;
    Program.python(List.of("scipy"), script).in(folder).succeed();
  }

  @ParameterizedTest
  @CsvSource({
    "scaled_i2.nii,",
    "f4.nii,",
    "nifti2.nii,",
    "series.nii.gz,",
    "pair.hdr,",
    "spm_origin.hdr,",
    "series.mgh,",
    "u1.mgz,",
    "a.nrrd,",
    "a.nhdr,",
    "a.mha,",
    "a.mhd,",
    "a.arrow,",
    "good/big_endian.tif,",
    "good/deflate_tiles.tif,",
    "good/lzw_differences.tif,",
    "good/packbits.tif,",
    "good/imagej_large.tif,",
    "good/hyper.tif,",
    "good/czyx.ome.tif,",
    "good/czyx.tif,",
    "good/tiles.tif,",
    "good/slices/brain2_z1.TIF, good/slices",
    "spm.mat, spm.hdr",
    "spm_level5.mat, spm_level5.hdr",
    "spm_packed.mat, spm_packed.hdr"
  })
  void images(String damaged, @Nullable String opened) throws IOException {
    Path image = folder.resolve(opened == null ? damaged : opened);
    fuzz(folder.resolve(damaged), _ -> readInEveryWay(image));
  }

  @ParameterizedTest
  @ValueSource(strings = {"affine.txt", "affine.mat"})
  void affines(String name) throws IOException {
    fuzz(
        folder.resolve(name),
        file -> assertThat(Limits.isInvertible(ItkAffine.read(file))).isTrue());
  }

  @BeforeAll
  static void writeOtherToolsFiles() throws IOException {
    Grid grid = TestVolumes.header(3, 2, 2, 1).grid();
    Files.writeString(folder.resolve("a.lta"), Lta.text(TestVolumes.OBLIQUE, grid, grid));
    Files.writeString(folder.resolve("greedy.mat"), MatrixText.text(TestVolumes.OBLIQUE));
    Files.writeString(
        folder.resolve("a.fcsv"),
        "# CoordinateSystem = LPS\n# columns = id,x,y,z,label\n1,2,3,4,a\n");
    Files.writeString(
        folder.resolve("a.mrk.json"),
        """
        {"markups": [{"coordinateSystem": "LPS", "coordinateUnits": "mm",
          "controlPoints": [{"position": [1, 2, 3]}, {"position": [4.5, 5, 6]}]}]}
        """);
    String script =
        """
        import h5py, nibabel as nb, numpy as np
        with h5py.File("a.h5", "w") as file:
            file["TransformGroup/0/TransformType"] = ["DisplacementFieldTransform_float_3_3"]
            group = file["TransformGroup/0"]
            group["TransformFixedParameters"] = np.r_[3, 2, 2, np.ones(6), np.eye(3).ravel()]
            group.create_dataset("TransformParameters", data=np.ones(36, "f4"), compression="gzip")
        v, faces = np.eye(3, dtype="f4"), np.int32([[0, 1, 2]])
        nb.save(nb.GiftiImage(darrays=[nb.gifti.GiftiDataArray(v, "pointset")]), "a.gii")
        info = dict(head=[2, 0, 20], valid="1", filename="a", volume=[9, 9, 9], voxelsize=[1, 1, 1],
                    xras=v[0], yras=v[1], zras=v[2], cras=[1, 2, 3])
        nb.freesurfer.write_geometry("lh.white", v, faces, "stamp", info)
        for name, code, label in (("spm_field.nii", 1007, "Mapping"), ("fnirt.nii", 2006, "")):
            field = nb.Nifti1Image(np.ones((2, 2, 2, 1, 3), "f4"), np.eye(4))
            field.header["intent_code"], field.header["intent_name"] = code, label
            nb.save(field, name)
        """;
    Program.python(List.of("h5py", "nibabel"), script).in(folder).succeed();
  }

  @ParameterizedTest
  @CsvSource({
    "'', a.lta",
    "'', a.h5",
    "'', spm_field.nii",
    "greedy, greedy.mat",
    "flirt, greedy.mat",
    "fnirt, fnirt.nii"
  })
  void otherToolsTransforms(String tool, String name) throws IOException {
    Path image = folder.resolve("unchanged.nii");
    NiftiWriter.write(image, TestVolumes.counting(TestVolumes.header(3, 2, 2, 1)));
    Path copy = Files.copy(folder.resolve(name), folder.resolve(tool + "_" + name));
    fuzz(
        copy,
        file -> {
          for (Link link :
              TransformFiles.read(new TransformName(file, false, tool, image, image, null))) {
            try (Scratch scratch = new Scratch()) {
              switch (link) {
                case Link.Affines affines ->
                    assertThat(affines.maps()).allMatch(Limits::isInvertible);
                case Link.Displacements field ->
                    assertThat(field.loader().load(scratch, Progress.SILENT).components())
                        .isEqualTo(3);
              }
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.fcsv", "a.mrk.json", "a.gii", "lh.white"})
  void points(String name) throws IOException {
    fuzz(
        folder.resolve(name),
        file -> {
          PointFile read = PointFile.read(file, null, null, Progress.SILENT);
          read.write(read.points(), folder.resolve("out." + name));
        });
  }

  private static void readInEveryWay(Path image) {
    try (Scratch scratch = new Scratch()) {
      ImageHeader header = TiffTest.SIZED.header(image);
      ImageStatistics.of(header);
      Volume volume = ImageFiles.load(header, scratch, Progress.SILENT);
      assertThat(Limits.isInvertible(volume.grid().voxelToWorld())).isTrue();
      boolean allFinite = true;
      for (float value : TestVolumes.values(volume)) {
        allFinite &= Float.isFinite(value);
      }
      assertThat(allFinite).isTrue();
      try {
        assertThat(TiffTest.SIZED.loadLabels(image, scratch, Progress.SILENT).id(0)).isZero();
      } catch (Failure notLabels) {
        assertClear(notLabels);
      }
    }
  }

  private static void fuzz(Path file, Consumer<Path> reader) throws IOException {
    byte[] good = Files.readAllBytes(file);
    reader.accept(file);
    Random random = new Random(SEED + good.length);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes = good;
      for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
        bytes = damaged(bytes, random);
      }
      // Writing over a file makes some file systems flush it.
      Files.delete(file);
      Files.write(file, bytes);
      try {
        reader.accept(file);
      } catch (Failure failure) {
        assertClear(failure);
        refused++;
      } catch (RuntimeException | Error fault) {
        throw new AssertionError(file + ", seed " + SEED + ", round " + round, fault);
      }
    }
    assertThat(refused).isPositive();
  }

  private static void assertClear(Failure failure) {
    assertThat(failure.exitCode()).isEqualTo(Failure.BAD_INPUT);
    assertThat(failure.getMessage()).startsWith(folder.toString()).doesNotContain("\n", "(null)");
  }

  private static byte[] damaged(byte[] good, Random random) {
    byte[] bytes = good.clone();
    // Half of the changes fall on the start, where the headers are.
    int at = random.nextInt(random.nextBoolean() ? Math.min(bytes.length, 400) : bytes.length);
    int end = Math.min(bytes.length, at + 1 + random.nextInt(8));
    switch (random.nextInt(10)) {
      case 0 -> bytes = Arrays.copyOf(bytes, at);
      case 1, 2 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 3, 4 -> bytes[at] = (byte) EDGES[random.nextInt(EDGES.length)];
      case 5, 6 -> Arrays.fill(bytes, at, end, (byte) EDGES[random.nextInt(EDGES.length)]);
      case 7 -> bytes[at] = (byte) random.nextInt();
      default -> {
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        String word = WORDS[random.nextInt(WORDS.length)];
        String changed = text.substring(0, at) + text.substring(at).replaceFirst("[\\w.]+", word);
        bytes = changed.getBytes(StandardCharsets.ISO_8859_1);
      }
    }
    return bytes;
  }
}
