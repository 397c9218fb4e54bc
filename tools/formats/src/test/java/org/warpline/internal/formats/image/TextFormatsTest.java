package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** The parts of NRRD and MetaImage that plastimatch does not write. */
class TextFormatsTest {
  static final String NRRD =
      """
      NRRD0005
      # a comment: with a colon
      type: unsigned short int
      dimension: 3
      sizes: 2 2 3
      space: RAS
      space directions: (0,2,0) (-1, 0, 0) (0,0,3)
      space origin: (4,5,6)
      endian: big
      encoding: raw
      sizes:=a note with the name of a field
      """;

  static final String META_IMAGE =
      """
      ObjectType = Image
      NDims = 3
      DimSize = 2 2 3
      Orientation = 0 -1 0 1 0 0 0 0 1
      Position = -4 -5 6
      ElementSize = 2 1 3
      ElementByteOrderMSB = True
      ElementType = MET_USHORT
      """;

  private static final Affine WORLD = new Affine(0, -1, 0, 4, 2, 0, 0, 5, 0, 0, 3, 6);

  @TempDir Path folder;

  /** Big-endian shorts that count up from 0. */
  static byte[] shorts(int count) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * count);
    for (short value = 0; value < count; value++) {
      bytes.putShort(value);
    }
    return bytes.array();
  }

  static Path write(Path file, String header, byte[] data) throws IOException {
    return Files.write(Files.writeString(file, header), data, StandardOpenOption.APPEND);
  }

  static byte[] zlib(byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(content);
    }
    return packed.toByteArray();
  }

  @Test
  void nrrdWithItsDataAttachedOrBehindOtherBytes() throws IOException {
    assertCounts(write(folder.resolve("a.nrrd"), NRRD + "\n", shorts(12)));
    assertCounts(write(folder.resolve("b.nrrd"), (NRRD + "\n").replace("\n", "\r\n"), shorts(12)));
    write(folder.resolve("raw data"), "one\ntwo\nxyz", shorts(12));
    for (String skips : new String[] {"line skip: 2\nbyteskip: 3\n", "byte skip: -1\n"}) {
      String header = NRRD + skips + "datafile: raw data";
      assertCounts(Files.writeString(folder.resolve("c.nhdr"), header));
    }
  }

  @Test
  void metaImageCompressedOrBehindOtherBytes() throws IOException {
    String local = META_IMAGE + "CompressedData = True\nElementDataFile = LOCAL\n";
    assertCounts(write(folder.resolve("a.mha"), local, zlib(shorts(12))));
    assertCounts(write(folder.resolve("b.mha"), local, NiftiBytes.gzip(shorts(12))));
    write(folder.resolve("c.raw"), "abcde", shorts(12));
    for (int size : new int[] {5, -1}) {
      String header = META_IMAGE + "HeaderSize = " + size + "\nElementDataFile = c.raw\n";
      assertCounts(Files.writeString(folder.resolve("c.mhd"), header));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-8, false",
    "windows-1252, false"
  })
  void detachedHeadersAsEditorsSaveThem(String charset, boolean withMark) throws IOException {
    Files.write(folder.resolve("tête.raw"), shorts(12));
    for (String header :
        new String[] {
          NRRD + "data file: tête.raw\n", META_IMAGE + "ElementDataFile = tête.raw\n"
        }) {
      String saved = (withMark ? "\ufeff" : "") + header.replace("\n", withMark ? " \r\n" : "\r");
      assertCounts(Files.write(folder.resolve("header"), saved.getBytes(charset)));
    }
  }

  @Test
  void nrrdSpacesAndUnits() throws IOException {
    String header =
        NRRD.replace("RAS", "left-anterior-superior") + "space units: \"cm\" \"cm\" \"cm\"";
    Path file = write(folder.resolve("a.nrrd"), header + "\n\n", shorts(12));
    assertThat(ImageFiles.header(file).grid().voxelToWorld())
        .isEqualTo(Affine.scaling(-10, 10, 10).after(WORLD));
  }

  @Test
  void nrrdInMicronsDrawsAWarningAndCanBeReadAsItkDoes() throws IOException {
    String header = NRRD + "space units: \"microns\" \"microns\" \"microns\"";
    Path file = write(folder.resolve("a.nrrd"), header + "\n\n", shorts(12));
    assertThat(ImageFiles.header(file).warnings().getFirst()).contains("--ignore-nrrd-units");
    ImageHeader asItk = TiffTest.reading("--ignore-nrrd-units").header(file);
    assertThat(asItk.grid().voxelToWorld()).isEqualTo(WORLD);
    assertThat(asItk.warnings()).isEmpty();
    assertThat(Program.of(Require.tool("plastimatch"), "header", file).succeed().out())
        .contains("Spacing = 2.0000 1.0000 3.0000");
  }

  @Test
  void nrrdComponentsMayBeTheFirstAxisOrTheLast() throws IOException {
    String series = NRRD.replace("dimension: 3", "dimension: 4");
    String last = series.replace("2 2 3", "2 2 3 2").replace("(0,0,3)", "(0,0,3) none");
    String first = series.replace("2 2 3", "2 2 2 3").replace("(0,2,0)", "none (0,2,0)");
    String itk =
        series
            .replace("2 2 3", "2 2 3 2")
            .replace("(0,2,0) (-1, 0, 0) (0,0,3)", "(0,2,0,0) (-1,0,0,0) (0,0,3,0) (0,0,0,1)")
            .replace("(4,5,6)", "(4,5,6,0)");

    assertCounts(write(folder.resolve("last.nrrd"), last + "\n", shorts(24)));
    assertCounts(write(folder.resolve("itk.nrrd"), itk + "\n", shorts(24)));
    assertThat(TestVolumes.values(write(folder.resolve("first.nrrd"), first + "\n", shorts(24))))
        .startsWith(0, 2, 4)
        .endsWith(19, 21, 23);
  }

  private static void assertCounts(Path file) {
    ImageHeader header = ImageFiles.header(file);
    assertThat(header.grid().voxelToWorld()).isEqualTo(WORLD);
    assertThat(TestVolumes.values(file))
        .isEqualTo(TestVolumes.values(TestVolumes.counting(header.volume())));
  }
}
