package org.warpline.internal.postprocess.apply;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.postprocess.Geometry;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.postprocess.Runs;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.transform.stored.StoredTransform;

class ApplyTest {
  private static final KnownPair PAIR = new KnownPair(Geometry.OBLIQUE);

  @TempDir static Path pair;
  @TempDir Path folder;

  @BeforeAll
  static void register() throws IOException {
    PAIR.write(pair, -1000);
    Runs.postprocess(pair, pair.resolve("result")).expect(0);
    for (String name : List.of("warp", "inverse_warp", "warped")) {
      Runs.postprocess(pair, pair.resolve(name), "--write", name).expect(0);
    }
  }

  private float[] applied(String transform, String input, Object... options) {
    Path out = folder.resolve("out.nii");
    Runs.apply(pair.resolve(transform), pair.resolve(input), out, options).expect(0);
    return Runs.read(out);
  }

  @Test
  void repeatsWhatRegisterWrote() {
    Path out = folder.resolve("out.nii.gz");
    Runs.apply(pair.resolve("result"), pair.resolve("moving.nii"), out).expect(0);
    assertThat(
            Runs.largestDifference(Runs.read(out), Runs.read(pair.resolve("result/warped.nii.gz"))))
        .isZero();
    Runs.apply(pair.resolve("result"), pair.resolve("moving_labels.nii"), out, "--labels")
        .expect(0);
    assertThat(out).hasSameBinaryContentAs(pair.resolve("result/warped_labels.nii.gz"));
    try (Scratch scratch = new Scratch(folder)) {
      assertThat(ImageFiles.loadLabels(out, scratch, Progress.SILENT).ids())
          .containsExactly(0, 3, 17, KnownPair.LARGE_ID);
    }
  }

  @Test
  void inverseTakesTheFixedImageToTheMovingGrid() {
    float[] moving = Runs.read(pair.resolve("moving.nii"));
    assertThat(Runs.largestDifference(applied("result", "fixed.nii", "--inverse"), moving))
        .isLessThan(12);
    assertThat(ImageFiles.header(folder.resolve("out.nii")).grid().matches(PAIR.movingGrid))
        .isTrue();
  }

  @Test
  void eitherWarpOfAResultIsEnough() {
    assertThat(
            Runs.largestDifference(
                applied("warp", "fixed.nii", "--inverse"),
                applied("result", "fixed.nii", "--inverse")))
        .isLessThan(2);
    assertThat(
            Runs.largestDifference(
                applied("inverse_warp", "moving.nii"), applied("result", "moving.nii")))
        .isLessThan(2);
  }

  @Test
  void eachInterpolationHasItsOrder() {
    Path wave = folder.resolve("wave.nii");
    KnownPair.Formula formula = p -> new double[] {Math.sin(p[0] / 5 + p[1] / 7 + p[2] / 6)};
    KnownPair.fill(
        NiftiWriter.image(wave, VolumeHeader.image(PAIR.movingGrid, 1)), PAIR.movingGrid, formula);
    List<Double> errors = new ArrayList<>();
    for (String method : List.of("nearest", "linear", "cubic")) {
      float[] found = applied("result", wave.toString(), "--interpolation", method);
      double largest = 0;
      for (int i = 0; i < found.length; i++) {
        double[] p = KnownPair.position(PAIR.fixedGrid, i);
        if (KnownPair.brightness(p) > 0) {
          largest = Math.max(largest, Math.abs(found[i] - formula.at(PAIR.toMoving(p))[0]));
        }
      }
      errors.add(largest);
    }
    assertThat(errors.get(0)).isBetween(0.2, 0.5);
    assertThat(errors.get(1)).isBetween(0.02, 0.05);
    assertThat(errors.get(2)).isLessThan(0.008);
  }

  @Test
  void warpsEachVolumeOfASeriesAndKeepsItsTimeStep() {
    int volumes = 19;
    Path series = folder.resolve("series.nii.gz");
    VolumeHeader header =
        VolumeHeader.image(PAIR.movingGrid, volumes).with(ImageHeader.TIME_STEP_S, "2.5");
    KnownPair.fill(
        NiftiWriter.image(series, header),
        PAIR.movingGrid,
        p ->
            IntStream.rangeClosed(1, volumes)
                .mapToDouble(t -> t * KnownPair.brightness(p))
                .toArray());
    float[] first = applied("result", series.toString());

    ImageHeader written = ImageFiles.header(folder.resolve("out.nii"));
    assertThat(written.components()).isEqualTo(volumes);
    assertThat(written.volume().attributes()).containsEntry(ImageHeader.TIME_STEP_S, "2.5");
    for (int t = 1; t < volumes; t++) {
      float[] later = Runs.read(written.file(), t);
      for (int i = 0; i < later.length; i++) {
        later[i] /= t + 1;
      }
      assertThat(Runs.largestDifference(later, first)).isLessThan(1e-3);
    }
  }

  @Test
  void fillsWithTheBackgroundOrAsTold() {
    Path far = folder.resolve("far.txt");
    ItkAffine.write(far, Affine.translation(500, 0, 0));
    Path grid = pair.resolve("fixed.nii");
    assertThat(applied(far.toString(), "moving.nii", "--reference", grid)).containsOnly(-1000);
    assertThat(applied(far.toString(), "moving.nii", "--reference", grid, "--background", 7))
        .containsOnly(7);
  }

  @Test
  void aChainRunsFromTheFixedSideAndResamplesOnce() throws IOException {
    // The whole map, split as ANTs and Greedy write it: a warp in fixed space, then the affine.
    Path warp = folder.resolve("1Warp.nii.gz");
    Affine back = KnownPair.AFFINE.inverse();
    KnownPair.fill(
        ItkWarp.writer(warp, PAIR.fixedGrid),
        PAIR.fixedGrid,
        p ->
            KnownPair.sum(
                KnownPair.apply(back, PAIR.toMoving(p)), new double[] {-p[0], -p[1], -p[2]}));
    Path affine = pair.resolve("result/affine.txt");
    float[] chained = applied(warp.toString(), "moving.nii", "--transform", affine);
    assertThat(Runs.largestDifference(chained, Runs.read(pair.resolve("result/warped.nii.gz"))))
        .isLessThan(0.6);

    List<double[]> fixed = Runs.fixedPoints(100);
    Path in =
        Runs.writePoints(folder.resolve("in.csv"), fixed.stream().map(PAIR::toMoving).toList());
    Runs.apply(warp, in, folder.resolve("out.csv"), "--transform", affine).expect(0);
    assertThat(Runs.largestDistance(Runs.readPoints(folder.resolve("out.csv")), fixed))
        .isLessThan(0.08);

    // There and back again: two resamplings would blur.
    float[] same = applied(warp.toString(), "fixed.nii", "--transform", "inverse:" + warp);
    assertThat(Runs.largestDifference(same, Runs.read(pair.resolve("fixed.nii")))).isLessThan(0.02);
  }

  @Test
  void pointsBeyondTheGridOfAResultFollowItsAffine() throws IOException {
    double[] far = {300, -23, 7};
    Path in = Runs.writePoints(folder.resolve("in.csv"), List.of(far));
    List<String> warnings = new ArrayList<>();
    try (Workers workers = new Workers(1)) {
      new Apply(
              StoredTransform.open(pair.resolve("result")).inverted(),
              null,
              ImageReading.DEFAULT,
              workers,
              recording(warnings))
          .points(in, folder.resolve("out.csv"), null, null);
    }
    double[] found = Runs.readPoints(folder.resolve("out.csv")).getFirst();
    assertThat(KnownPair.distance(found, KnownPair.apply(KnownPair.AFFINE, far))).isLessThan(4);
    assertThat(warnings).singleElement().asString().contains("1 of 1 points lie outside");
  }

  private static Progress recording(List<String> warnings) {
    return new Progress() {
      @Override
      public void update(double fraction, String activity) {}

      @Override
      public void warn(String message) {
        warnings.add(message);
      }
    };
  }

  @Test
  void readsPointsAsSpreadsheetsSaveThemAndKeepsOtherColumnsAsText() throws IOException {
    Path shift = folder.resolve("shift.txt");
    ItkAffine.write(shift, Affine.translation(1, 2, 3));
    Path in = folder.resolve("Points.CSV");
    Files.writeString(
        in,
        "Landmarks\r\n\r\nName; Z ;X;Y;note\r\n\"é; a\";3,5;1;-2,25;=1+1\r\n;;;;\r\n007;0;0;0\r\n",
        StandardCharsets.UTF_16);
    Runs.apply(shift, in, folder.resolve("out.csv")).expect(0);
    assertThat(Files.readString(folder.resolve("out.csv")))
        .isEqualTo("Name,Z,X,Y,note\n\"é; a\",0.5,0,-4.25,'=1+1\n007,-3,-1,-2,\n");
  }

  @Test
  void warnsOfPointsThatLandBeyondAnInvertedWarp() throws IOException {
    Path in = Files.writeString(folder.resolve("in.csv"), "x,y,z\n300,0,0\n11,-23,7\n");
    Path warp = pair.resolve("result/warp.nii.gz");
    assertThat(Runs.warnings(() -> Runs.apply(warp, in, folder.resolve("out.csv"))))
        .contains("warp.nii.gz: 1 of 2 points land beyond its grid");
  }

  @Test
  void warnsOfPointsAtWhichAResultsInverseWasNotFound() throws IOException {
    assertThat(Runs.metric(pair.resolve("result"), "inverse_misses")).isZero();
    Files.copy(pair.resolve("result/inverse_warp.nii.gz"), folder.resolve("inverse_warp.nii.gz"));
    String metrics = Files.readString(pair.resolve("result/metrics.json"));
    Files.writeString(
        folder.resolve("metrics.json"), metrics.replace("_misses\": 0", "_misses\": 7"));
    Path in = Runs.writePoints(folder.resolve("in.csv"), Runs.fixedPoints(1));
    assertThat(Runs.warnings(() -> Runs.apply(folder, in, folder.resolve("out.csv"))))
        .contains("could not be inverted at 7 points");
  }

  @Test
  void passesOnTheWarningsOfTheReferenceHeader() throws IOException {
    byte[] bytes = Files.readAllBytes(pair.resolve("fixed.nii"));
    int formCodes = 252;
    Arrays.fill(bytes, formCodes, formCodes + 4, (byte) 0);
    Path reference = Files.write(folder.resolve("no_codes.nii"), bytes);
    Path moving = pair.resolve("moving.nii");
    Path out = folder.resolve("out.nii");
    assertThat(
            Runs.warnings(
                () -> Runs.apply(pair.resolve("result"), moving, out, "--reference", reference)))
        .contains("no_codes.nii: ");
  }

  private String copied(byte[] table, String name, Object... options) throws IOException {
    Path identity = folder.resolve("identity.txt");
    ItkAffine.write(identity, Affine.IDENTITY);
    Path in = Files.write(folder.resolve("in.csv"), table);
    Runs.apply(identity, in, folder.resolve(name), options).expect(0);
    return Files.readString(folder.resolve(name));
  }

  @Test
  void aTsvGetsTabs() throws IOException {
    assertThat(copied("x,y,z\n1,2,3\n".getBytes(StandardCharsets.UTF_8), "out.tsv"))
        .isEqualTo("x\ty\tz\n1\t2\t3\n");
  }

  @Test
  void readsPointsInTheNamedCodePage() throws IOException {
    String table = "name,x,y,z\nмост,1,2,3\n";
    assertThat(copied(table.getBytes("windows-1251"), "out.csv", "--input-encoding=windows-1251"))
        .isEqualTo(table);
  }

  @Test
  void refusesWithTheCause() throws IOException {
    Path result = pair.resolve("result");
    Path moving = pair.resolve("moving.nii");
    Path out = folder.resolve("out.nii");
    assertRefused(Runs.apply(pair.resolve("warped"), moving, out), "'warp' in --write");
    assertRefused(Runs.apply(pair, moving, out), "no metrics.json");
    assertRefused(Runs.apply(pair.resolve("absent"), moving, out), "absent: no such file");
    assertRefused(Runs.apply(moving, moving, out), "not a displacement field");
    assertRefused(Runs.apply(result.resolve("affine.txt"), moving, out), "--reference");
    assertRefused(Runs.apply(result, moving, folder.resolve("out.mgz")), ".nii.gz");
    assertRefused(
        Runs.apply(result, moving, out, "--labels", "--interpolation", "cubic"), "--labels");
    assertRefused(Runs.apply(result, moving, moving), "input");
    assertRefused(Runs.apply(result, moving, result.resolve("warp.nii.gz")), "input");
    Path points = folder.resolve("points.csv");
    for (Map.Entry<String, String> bad :
        Map.of(
                "x,y\n1,2\n", "no column z",
                "x,y,z\n1,2,3\n1,two,3\n", "row 3: y 'two'",
                "x,y,z\n1,5,2,5,3,5\n", "row 2: has more cells",
                "x,y,z,X\n1,2,3,4\n", "several columns")
            .entrySet()) {
      Files.writeString(points, bad.getKey());
      assertRefused(Runs.apply(result, points, folder.resolve("out.csv")), bad.getValue());
    }
    assertThat(Folders.names(folder)).containsExactly("points.csv");
  }

  private static void assertRefused(Outcome outcome, String cause) {
    assertThat(outcome.expect(2).err()).contains(cause);
  }
}
