package org.warpline.internal.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

class InfoIT {
  /** A full flush ends a deflate block that can be repeated, so gigabytes are written at once. */
  private static final String WRITE_LARGE_FILES =
      """
      import struct, zlib, nibabel as nb
      def write(name, shape, mebibytes):
          header = nb.Nifti2Header()
          header.set_data_shape(shape)
          header.set_data_dtype("u1")
          header.set_qform([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], 1)
          start, block = header.binaryblock + bytes(4), b"\\1" * 2**20
          packer = zlib.compressobj(9, wbits=31)
          first = packer.compress(start) + packer.flush(zlib.Z_FULL_FLUSH)
          piece = packer.compress(block) + packer.flush(zlib.Z_FULL_FLUSH)
          crc = zlib.crc32(start)
          for _ in range(min(mebibytes, 400)):
              crc = zlib.crc32(block, crc)
          end = struct.pack("<HII", 3, crc, (len(start) + mebibytes * 2**20) % 2**32)
          open(name, "wb").write(first + piece * mebibytes + end)
      write("honest.nii.gz", (1024, 1024, 300), 300)
      write("beyond.nii.gz", (9000, 9000, 9000), 1)
      write("short.nii.gz", (4000, 4000, 4000), 1)
      write("bomb.nii.gz", (2048, 2048, 4096), 16383)
      write("trailing.nii.gz", (2, 3, 4), 16383)
      """;

  @TempDir Path folder;

  @Test
  void describesASeriesAsNibabelDoes() {
    Path series = Require.shared("data/nifti-samples/functional.nii");
    JsonObject facts = JsonObject.parse(info(series, "--json").expect(0).out());

    assertThat(facts.toMap())
        .containsEntry("shape", List.of(17L, 21L, 3L, 20L))
        .containsEntry("type", "int16")
        .containsEntry("axes", "LAS");
    assertThat(facts.list(Object.class, "affine").getFirst())
        .isEqualTo(List.of(-4.0, 0.0, 0.0, 32.0));
    assertThat(facts.number("sum")).isCloseTo(7.79133e7, withinPercentage(1e-4));
    assertThat(info(series).expect(0).out()).contains("17 x 21 x 3 x 20", "4 x 4 x 8", "77913290");
  }

  @Test
  void showsAnAffineInRas() {
    ItkAffine.write(folder.resolve("affine.txt"), Affine.translation(1.5, 0, 0));
    assertThat(info("affine.txt").expect(0).out()).containsPattern("1.00000 .* 1.50000");
  }

  @Test
  void neitherLargeFilesNorFalseHeadersNeedMemory() {
    Program.python(List.of("nibabel"), WRITE_LARGE_FILES).in(folder).succeed();

    assertThat(info("honest.nii.gz").expect(0).out()).containsPattern("sum +314572800");
    assertThat(info("trailing.nii.gz").expect(0).out()).containsPattern("sum +24");
    assertThat(info("beyond.nii.gz").expect(2).err()).contains("beyond.nii.gz", "the limit is");
    assertThat(info("short.nii.gz").expect(2).err()).contains("short.nii.gz", "cannot hold them");
    assertThat(info("bomb.nii.gz").expect(2).err()).contains("bomb.nii.gz", "that length");
  }

  private Outcome info(Object... arguments) {
    return Program.warpline("info")
        .with(arguments)
        .in(folder)
        .env("WARPLINE_JAVA_OPTS", "-Xmx256m")
        .timeout(Duration.ofMinutes(2))
        .run();
  }
}
