package org.warpline.internal.postprocess.apply;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageStatistics;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.postprocess.Runs;
import org.warpline.internal.testing.Outcome;

/** What becomes of an image's values under a shift by half of its width. */
class AppliedValuesTest {
  private static final Grid GRID = new Grid(new Shape(16, 16, 16), Affine.IDENTITY);
  private static final int INSIDE = (8 * 16 + 8) * 16;
  private static final int BEYOND = INSIDE + 15;

  @TempDir Path folder;

  private final Random random = new Random(1);

  private Path in() {
    return folder.resolve("in.nii");
  }

  private Path out() {
    return folder.resolve("out.nii");
  }

  private void write(int volumes, KnownPair.Formula formula) {
    KnownPair.fill(NiftiWriter.image(in(), VolumeHeader.image(GRID, volumes)), GRID, formula);
  }

  private Outcome apply(Object... options) {
    Path shift = folder.resolve("shift.txt");
    ItkAffine.write(shift, Affine.translation(8, 0, 0));
    Object[] all = Stream.concat(Stream.of("--reference", in()), Stream.of(options)).toArray();
    return Runs.apply(shift, in(), out(), all);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 350})
  void aSignedMapIsFilledWithZero(int spread) {
    write(1, _ -> new double[] {spread * random.nextGaussian()});
    apply().expect(0);
    assertThat(Runs.read(out())[BEYOND]).isZero();
  }

  @Test
  void nanBecomesZeroOrAirOrTheGivenBackground() {
    write(1, p -> new double[] {p[0] > 6 ? Double.NaN : random.nextGaussian()});
    apply().expect(0);
    assertThat(Runs.read(out())).containsOnly(0);
    apply("--background=7").expect(0);
    assertThat(Runs.read(out())).containsOnly(7);
    write(1, p -> new double[] {p[0] > 6 ? Double.NaN : p[0] > 3 ? 40 : -1000});
    apply().expect(0);
    assertThat(Runs.read(out())).containsOnly(-1000);
  }

  @Test
  void eachVolumeOfASeriesHasItsOwnBackgroundAndTheStartTimeIsKept() throws IOException {
    write(2, _ -> new double[] {5, -20});
    int toffset = 136;
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(in())).order(ByteOrder.LITTLE_ENDIAN);
    Files.write(in(), bytes.putFloat(toffset, 1.5f).array());
    apply().expect(0);
    assertThat(Runs.read(out(), 0)).containsOnly(5);
    assertThat(Runs.read(out(), 1)).containsOnly(-20);
    bytes = ByteBuffer.wrap(Files.readAllBytes(out())).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(bytes.getFloat(toffset)).isEqualTo(1.5f);
  }

  @Test
  void nearestKeepsLargeIdsOrRefuses() {
    long[] ids = {0, KnownPair.LARGE_ID};
    KnownPair.fill(NiftiWriter.labels(in(), GRID, ids), GRID, _ -> new double[] {1});
    apply("--interpolation=nearest", "--background=-1").expect(0);
    ImageStatistics written = ImageStatistics.of(ImageFiles.header(out()));
    assertThat(written.max()).isEqualTo((double) KnownPair.LARGE_ID);
    assertThat(written.min()).isEqualTo(-1);

    VolumeHeader series = VolumeHeader.image(GRID, 2);
    KnownPair.fill(NiftiWriter.labels(in(), series, ids), GRID, _ -> new double[] {1, 1});
    assertThat(apply("--interpolation=nearest").expect(2).err()).contains("in.nii", "--labels");
  }
}
