package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;

/** What becomes of the stored numbers, as intensities and as labels. */
class ValuesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2, -1000, -980", "0, 5, 10", "NaN, NaN, 10", "2, NaN, 20", "-0.5, 0, -5"})
  void slopeAndInterceptApplyUnlessTheSlopeIsZeroOrNaN(double slope, double intercept, float value)
      throws IOException {
    for (NiftiBytes image :
        List.of(new NiftiBytes().floats(10), new NiftiBytes().integers(VoxelType.INT16, 10))) {
      image.set(HeaderField.SCL_SLOPE, slope).set(HeaderField.SCL_INTER, intercept);
      assertThat(TestVolumes.values(write(image))[0]).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @CsvSource({"7, 0", "-1000, -1000"})
  void holesBecomeBackgroundWithAWarning(float darkest, float background) throws IOException {
    float[] values = new float[1000];
    Arrays.fill(values, 0, 500, 80);
    Arrays.fill(values, 500, 1000, darkest);
    values[0] = Float.NaN;
    values[1] = Float.POSITIVE_INFINITY;
    values[2] = Float.NEGATIVE_INFINITY;
    values[3] = -30_000;
    Path file = write(new NiftiBytes().set(HeaderField.DIM, 3, 10, 10, 10).floats(values));
    TestVolumes.Warnings warnings = new TestVolumes.Warnings();

    assertThat(TestVolumes.values(ImageFiles.load(file, new Scratch(), warnings)))
        .startsWith(background, background, background, -30_000, 80);
    assertThat(warnings.messages).singleElement().asString().contains("image.nii", "3 values");
    assertThat(ImageStatistics.of(ImageFiles.header(file)))
        .isEqualTo(new ImageStatistics(496 * 80 + 500 * darkest - 30_000, -30_000, 80, 3));
  }

  @Test
  void oneTimePointIsAVolumeAndTwoAreASeries() throws IOException {
    Path one = write(new NiftiBytes().set(HeaderField.DIM, 5, 4, 3, 2, 1, 0, 99));
    assertThat(ImageFiles.loadScalar(one, new Scratch(), Progress.SILENT).components()).isOne();

    Path two = write(new NiftiBytes().set(HeaderField.DIM, 4, 2, 3, 2, 2));
    assertThat(ImageFiles.load(two, new Scratch(), Progress.SILENT).get(1, 0, 0, 0)).isEqualTo(12);
    assertThatThrownBy(() -> ImageFiles.loadScalar(two, new Scratch(), Progress.SILENT))
        .hasMessageContainingAll("image.nii", "4D image of 2 volumes");
  }

  @Test
  void theContentDecidesTheFormatAndNotTheName() throws IOException {
    byte[] plain = new NiftiBytes().bytes();
    float[] expected = TestVolumes.values(write(new NiftiBytes()));
    Path members = folder.resolve("members.nii.gz");
    Files.write(members, NiftiBytes.gzip(Arrays.copyOf(plain, 100)));
    Files.write(
        members,
        NiftiBytes.gzip(Arrays.copyOfRange(plain, 100, plain.length)),
        StandardOpenOption.APPEND);

    for (Path file :
        List.of(
            Files.write(folder.resolve("packed.nii"), NiftiBytes.gzip(plain)),
            Files.write(folder.resolve("plain.nii.gz"), plain),
            Files.write(folder.resolve("SCAN.NII.GZ"), NiftiBytes.gzip(plain)),
            Files.write(folder.resolve("no suffix"), plain),
            new NiftiBytes().set(HeaderField.VOX_OFFSET, 0).write(folder.resolve("offset0.nii")),
            members)) {
      assertThat(TestVolumes.values(file)).as("%s", file).isEqualTo(expected);
    }
  }

  @Test
  void aPairIsFoundFromEitherFileInCapitalsAndThroughALink() throws IOException {
    byte[] bytes =
        new NiftiBytes()
            .set(HeaderField.MAGIC, 'n', 'i', '1')
            .set(HeaderField.VOX_OFFSET, 0)
            .bytes();
    Path header = Files.write(folder.resolve("SCAN.HDR"), Arrays.copyOf(bytes, 348));
    Path data =
        Files.write(folder.resolve("SCAN.IMG"), Arrays.copyOfRange(bytes, 352, bytes.length));
    Path elsewhere = Files.createDirectory(folder.resolve("task"));
    Path link = Files.createSymbolicLink(elsewhere.resolve("moving.hdr"), header);

    for (Path file : List.of(header, data, link)) {
      assertThat(TestVolumes.values(file)).as("%s", file).endsWith(22, 23);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UINT8, 255, 3",
    "INT8, -128, 3",
    "INT16, -7, 32767",
    "UINT16, 65535, 3",
    "INT32, 614454277, 614454276",
    "UINT32, 4294967295, 3",
    "INT64, -9007199254740993, 9007199254740993",
    "UINT64, 9223372036854775807, 3"
  })
  void everyIdSurvivesReadingAndWriting(VoxelType type, long first, long second)
      throws IOException {
    LabelVolume read = labels(write(new NiftiBytes().integers(type, first, second, 0, first)));
    Path copy = folder.resolve("copy.nii.gz");
    try (NiftiWriter writer = NiftiWriter.labels(copy, read.grid(), read.ids())) {
      Slabs.copy(read.indices(), writer);
    }

    for (LabelVolume labels : List.of(read, labels(copy))) {
      assertThat(labels.ids()).containsExactly(0, Math.min(first, second), Math.max(first, second));
      assertThat(firstRow(labels)).containsExactly(first, second, 0, first);
      assertThat(labels.indexOf(second)).isEqualTo((int) labels.indices().get(0, 1, 0, 0));
      assertThat(labels.indexOf(12_345)).isEqualTo(-1);
    }
  }

  @Test
  void labelsMayBeFloatsOrScaledIntegers() throws IOException {
    assertThat(firstRow(labels(write(new NiftiBytes().floats(16_777_216, 2, Float.NaN, 2.001f)))))
        .containsExactly(16_777_216, 2, 0, 2);
    NiftiBytes scaled = new NiftiBytes().integers(VoxelType.INT16, 0, 333, 334, 1000);
    assertThat(firstRow(labels(write(scaled.set(HeaderField.SCL_SLOPE, 0.003)))))
        .containsExactly(0, 1, 1, 3);
  }

  @Test
  void whatIsNoLabelImageIsRefused() throws IOException {
    Path blurred = write(new NiftiBytes().floats(1, 1.5f));
    assertThatThrownBy(() -> labels(blurred)).hasMessageContainingAll("image.nii", "holds 1.5");

    Path huge = write(new NiftiBytes().integers(VoxelType.UINT64, -1));
    assertThatThrownBy(() -> labels(huge)).hasMessageContaining("18446744073709551615");
  }

  @Test
  void theLimitOnLabelsIsExact() throws IOException {
    NiftiBytes image = new NiftiBytes().set(HeaderField.DIM, 3, 64, 32, 32);
    image.integers(VoxelType.INT32, LongStream.range(0, 1 << 16).map(i -> 3 * i).toArray());
    LabelVolume most = labels(write(image));
    assertThat(most.count()).isEqualTo(Limits.LABELS + 1);
    assertThat(most.id((int) most.indices().get(0, 63, 31, 31))).isEqualTo(3 * 65_535);

    Path more =
        write(image.integers(VoxelType.INT32, LongStream.rangeClosed(1, 1 << 16).toArray()));
    assertThatThrownBy(() -> labels(more)).hasMessageContaining("limit of 65535 labels");
  }

  private Path write(NiftiBytes image) throws IOException {
    return image.write(folder.resolve("image.nii"));
  }

  private static LabelVolume labels(Path file) {
    return ImageFiles.loadLabels(file, new Scratch(), Progress.SILENT);
  }

  private static long[] firstRow(LabelVolume labels) {
    return LongStream.range(0, 4)
        .map(x -> labels.id((int) labels.indices().get(0, (int) x, 0, 0)))
        .toArray();
  }
}
