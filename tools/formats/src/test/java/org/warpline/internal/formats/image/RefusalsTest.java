package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;

class RefusalsTest {
  @TempDir Path folder;

  static Stream<Arguments> badFiles() throws IOException {
    byte[] good = new NiftiBytes().bytes();
    byte[] packed = NiftiBytes.gzip(good);
    byte[] wrongChecksum = packed.clone();
    wrongChecksum[packed.length - 6] ^= 1;
    float[] holes = new float[NiftiBytes.VOXELS];
    Arrays.fill(holes, Float.NaN);
    String nrrd = TextFormatsTest.NRRD;
    String meta = TextFormatsTest.META_IMAGE;
    return Stream.of(
        Arguments.of("is empty", new byte[0]),
        Arguments.of("cut off", Arrays.copyOf(good, 200)),
        Arguments.of("need 448 bytes, and it has 447", Arrays.copyOf(good, 447)),
        Arguments.of("cut off", Arrays.copyOf(packed, packed.length - 20)),
        Arguments.of("cut off", Arrays.copyOf(packed, packed.length - 3)),
        Arguments.of("cut off", NiftiBytes.gzip(Arrays.copyOf(good, 400))),
        Arguments.of("compressed data are damaged", wrongChecksum),
        Arguments.of("gunzip", NiftiBytes.gzip(packed)),
        Arguments.of("every voxel is NaN", new NiftiBytes().floats(holes).bytes()),
        with("2D image of 4x6x1", HeaderField.DIM, 2, 4, 6),
        with("2D image of 4x1x6", HeaderField.DIM, 3, 4, 1, 6),
        with("RGB", HeaderField.DATATYPE, 128),
        with("RGB", HeaderField.INTENT_CODE, 2003),
        with("complex", HeaderField.DATATYPE, 32),
        with("CIFTI", HeaderField.INTENT_CODE, 3001),
        with("no data type has code 77", HeaderField.DATATYPE, 77),
        with("claims 9 dimensions", HeaderField.DIM, 9),
        with("impossible size", HeaderField.DIM, 3, 4, -3, 2),
        with("voxels in a plane", HeaderField.DIM, 3, 32_767, 32_767, 2),
        with("voxels in a file", HeaderField.DIM, 4, 4000, 4000, 4000, 2),
        with("time points", HeaderField.DIM, 7, 2, 2, 2, 32_767, 32_767, 32_767, 32_767),
        with("limit on a header", HeaderField.VOX_OFFSET, 1e9),
        with("not finite", HeaderField.QOFFSET, Double.NaN),
        with("magic", HeaderField.MAGIC, 0),
        text("Git LFS", "version https://git-lfs.github.com/spec/v1\n"),
        text("web page", "\n<!DOCTYPE html><title>Sign in</title>"),
        text("archive", "PK\3\4"),
        text("not an image", "sample,image\n"),
        text("voxels along an axis", nrrd.replace("2 2 3", "2 2 3000000000")),
        text("2D image", nrrd.replace("dimension: 3", "dimension: 2")),
        text("RGB", nrrd + "kinds: RGB-color domain domain\n"),
        text("tensors", nrrd + "kinds: 3D-symmetric-matrix domain domain\n"),
        text("encoding bzip2", nrrd.replace("raw", "bzip2")),
        text("lacks the field \"endian\"", nrrd.replace("endian", "#")),
        text("\"space origin\"", nrrd.replace("(4,5,6)", "(4,5)")),
        text("gone.raw is missing", nrrd + "data file: gone.raw\n"),
        text("many files", nrrd + "data file: slice%03d.raw 1 3 1\n"),
        text("beyond the limit", nrrd + "# again\n".repeat(600_000)),
        text("many files", meta + "ElementDataFile = LIST\n"),
        text(
            "download it again",
            meta + "CompressedData = T\nCompressedDataSize = 9\nElementDataFile = LOCAL\n"),
        text("as text", meta + "BinaryData = False\nElementDataFile = LOCAL\n"),
        text("singular", meta.replace("2 1 3", "2 0 3") + "ElementDataFile = LOCAL\n"));
  }

  private static Arguments with(String cause, HeaderField field, double... values) {
    return Arguments.of(cause, new NiftiBytes().set(field, values).bytes());
  }

  private static Arguments text(String cause, String content) {
    return Arguments.of(cause, content.getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("badFiles")
  void namesTheFileAndTheCause(String cause, byte[] content) throws IOException {
    assertRefused(Files.write(folder.resolve("scan.nii"), content), cause);
  }

  @Test
  void namesWhatIsNoFile() throws IOException {
    assertRefused(folder.resolve("missing.nii"), "no such file");
    assertRefused(folder, "is a folder");
    assertRefused(Path.of("/dev/zero"), "device");
    assertRefused(Files.createSymbolicLink(folder.resolve("a.nii"), Path.of("gone")), "link");
    assertRefused(Files.write(folder.resolve("b.img"), new byte[600]), ".hdr file is missing");
  }

  @Test
  void aFalseClaimIsFoundWithoutUnpacking() throws IOException {
    NiftiBytes image = new NiftiBytes().set(HeaderField.DIM, 3, 1000, 1000, 50);
    Path tiny = Files.write(folder.resolve("tiny.nii.gz"), NiftiBytes.gzip(image.bytes()));
    assertThatThrownBy(() -> ImageFiles.header(tiny)).hasMessageContaining("cannot hold them");

    byte[] noise = new byte[1 << 18];
    new Random(1).nextBytes(noise);
    byte[] member = NiftiBytes.gzip(image.data(VoxelType.FLOAT32, noise).bytes());
    Path plausible = Files.write(folder.resolve("plausible.nii.gz"), member);
    assertThatThrownBy(() -> ImageFiles.header(plausible)).hasMessageContaining("that length");

    // With a second member the length at the end proves nothing, and reading must tell.
    Files.write(plausible, NiftiBytes.gzip(noise), StandardOpenOption.APPEND);
    assertThat(ImageFiles.header(plausible).grid().shape().voxels()).isEqualTo(50_000_000);
    assertRefused(plausible, "cut off");
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> TestVolumes.values(file))
        .hasMessageStartingWith(file + ": ")
        .hasMessageContaining(cause)
        .isInstanceOfSatisfying(
            Failure.class, failure -> assertThat(failure.exitCode()).isEqualTo(Failure.BAD_INPUT));
  }
}
