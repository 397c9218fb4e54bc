package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** Stacks that tifffile and libtiff wrote. */
class TiffTest {
  static final ImageReading SIZED = reading("--voxel-size=2x4x5um");

  @TempDir static Path folder;

  @BeforeAll
  static void writeStacks() {
    write(folder);
  }

  static void write(Path into) {
    Require.tool("tiffcp");
    Path script = Checkout.root().resolve("tools/formats/src/test/python/write_tiffs.py");
    Program.of(Require.python("tifffile"), script, into).succeed();
  }

  static ImageReading reading(String... arguments) {
    return new ImageReading(OptionValues.parse(List.of(arguments), ImageReading.GROUP));
  }

  @Test
  void everyFormHasTheValuesThatWereWritten() throws IOException {
    List<Path> stacks;
    try (Stream<Path> files = Files.list(folder.resolve("good"))) {
      stacks = files.filter(file -> !file.toString().endsWith(Nibabel.EXPECTED)).toList();
    }
    assertThat(stacks).hasSize(27);
    for (Path stack : stacks) {
      assertThat(SIZED.header(stack).warnings()).as("%s", stack).isEmpty();
      Nibabel.assertReadAsDescribed(SIZED.header(stack), Path.of(stack + Nibabel.EXPECTED));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"imagej.tif", "imagej_large.tif", "calibrated.tif", "a.ome.tif"})
  void theMetadataGiveTheVoxelSizeUnlessTheFileIsNamed(String name) {
    Path file = folder.resolve("good/" + name);
    double[] own = {-0.002, -0.004, 0.005};
    assertThat(step(ImageFiles.header(file))).containsExactly(own, within(1e-12));
    ImageHeader despiteOption = reading("--voxel-size=1").header(file);
    assertThat(step(despiteOption)).containsExactly(own, within(1e-12));
    assertThat(despiteOption.warnings()).singleElement().asString().contains(name + "=1x1x1");
    assertThat(step(reading("--voxel-size=1,good/" + name + "=2x3x4").header(file)))
        .containsExactly(-2, -3, 4);
  }

  @ParameterizedTest
  @CsvSource({
    "good/u2.tif, has no voxel size",
    "good/slices, has no voxel size",
    "bad/dpi.tif, has no voxel size",
    "bad/no_depth.tif, 0.002x0.004 mm"
  })
  void aVoxelSizeIsNeverGuessed(String name, String cause) {
    assertThatThrownBy(() -> ImageFiles.header(folder.resolve(name)))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll(name, cause, "--voxel-size");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.1|0.1x0.1x0.1",
        "1,2,3|1x2x3",
        "5x5x20 µm|0.005x0.005x0.02",
        "5,5,20um|0.005x0.005x0.02",
        "./a*.tif=250nm,2|a*.tif=0.00025x0.00025x0.00025,2x2x2"
      })
  void theOptionTakesTheUsualSpellings(String typed, String meant) {
    assertThat(reading("--voxel-size=" + typed).voxelSizes()).hasToString(meant);
    assertThat(reading("--voxel-size=" + meant).voxelSizes()).hasToString(meant);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"0", "-1", "1x2", "1,2", "0,5", "1e999", "5 inch", "a=", "[=1", "a=1,a=2"})
  void andRefusesOthers(String typed) {
    assertThatThrownBy(() -> reading("--voxel-size=" + typed)).hasMessageContaining("must be");
  }

  @Test
  void aNameThatFitsNoImageIsASlip() {
    assertThatThrownBy(
            () ->
                reading("--voxel-size=atlas.tiff=1,2")
                    .voxelSizes()
                    .requireUsed(List.of(Path.of("atlas.tif"))))
        .hasMessageContaining("atlas.tiff");
  }

  @ParameterizedTest
  @CsvSource({
    "rgb.tif, colour image",
    "flat.tif, 2D image",
    "half.tif, float16",
    "channels.tif, channels or time points",
    "movie.tif, channels or time points",
    "unnamed_axes.tif, which axis is Z",
    "zstd.tif, Zstandard",
    "two.ome.tif, describe 2 images",
    "uneven.tif, 41x36 pixels",
    "cut_imagej.tif, cut off",
    "cut_imagej_large.tif, cut off",
    "cut_lzw.tif, cut off",
    "gap, missing between z2.tif and z4.tif",
    "two_channels, several channels",
    "stray, MAX_z.tif",
    "stacks, folder of stacks"
  })
  void refusesByTheHeaderAlone(String name, String cause) {
    assertThatThrownBy(() -> SIZED.header(folder.resolve("bad/" + name)))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll(name, cause);
  }

  @Test
  void damageInsideADeflatedTileShowsByItsChecksum() {
    String script =
        """
        import tifffile
        page = tifffile.TiffFile("good/deflate_tiles.tif").pages[-1]
        content = bytearray(open("good/deflate_tiles.tif", "rb").read())
        content[page.dataoffsets[-1] + page.databytecounts[-1] - 1] ^= 1
        open("damaged.tif", "wb").write(content)
        """;
    Program.python(List.of("tifffile"), script).in(folder).succeed();
    ImageHeader header = SIZED.header(folder.resolve("damaged.tif"));
    assertThatThrownBy(() -> ImageStatistics.of(header)).hasMessageContaining("damaged (");
  }

  @Test
  void aRealBrainHasTifffilesSum() {
    Path brain = Require.shared("data/tiff/downsampled.tiff");
    String script = "import sys, tifffile; print(tifffile.imread(sys.argv[1]).sum(dtype='i8'))";
    String sum = Program.python(List.of("tifffile"), script, brain).succeed().out().strip();
    ImageHeader header = SIZED.header(brain);
    assertThat(header.grid().shape()).isEqualTo(new Shape(108, 77, 135));
    assertThat(ImageStatistics.of(header).sum()).isEqualTo(Double.parseDouble(sum));
  }

  private static double[] step(ImageHeader header) {
    return header.grid().voxelToWorld().apply(1, 1, 1);
  }
}
