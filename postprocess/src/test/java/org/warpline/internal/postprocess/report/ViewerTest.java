package org.warpline.internal.postprocess.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.postprocess.Geometry;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.testing.Browser;

/** The viewer of a pair's page, in Chromium. */
@Tag("slow")
@SuppressWarnings("NullAway.Init")
class ViewerTest {
  private static final String AXIAL = "#viewer figure:nth-child(1) canvas";
  private static final String CORONAL = "#viewer figure:nth-child(2) canvas";
  private static final String SAGITTAL = "#viewer figure:nth-child(3) canvas";

  /** Position and codes of every 101st voxel, as the page's own script unpacks them. */
  private static final String SOME_VOXELS =
      """
      (async () => {
        const volumes = new Volumes(JSON.parse(document.querySelector('#viewer').dataset.layout));
        await volumes.load(document.querySelectorAll('data'));
        const lines = [];
        for (let i = 0; i < volumes.count; i += 101) {
          const at = name => volumes.at(name, volumes.voxel(i));
          const id = name => volumes.layout.label_ids[at(name) - 1] ?? 0;
          lines.push([...volumes.worldMm(volumes.voxel(i)), at('fixed'), at('affine'), at('warped'),
            Volumes.factor(at('jacobian')), id('fixed-labels'), id('warped-labels')].join(' '));
        }
        return lines.join('\\n');
      })()""";

  @TempDir static Path shared;
  private static Browser browser;
  private static Path flipped;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    flipped = PairReportTest.report(new KnownPair(Geometry.FLIPPED).write(shared, 0), "moving.nii");
    browser = Browser.start(shared.resolve("profile"));
  }

  @AfterEach
  void thereWasNoErrorAndNoRequest() {
    assertThat(browser.errors()).isEmpty();
    assertThat(browser.networkRequests()).isEmpty();
  }

  @AfterAll
  static void stop() {
    browser.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"FLIPPED", "ANISOTROPIC", "OBLIQUE"})
  void theVolumesAreThoseOfTheFormulaAndLieAsTheLettersSay(Geometry geometry) throws IOException {
    KnownPair pair = new KnownPair(geometry);
    open(PairReportTest.report(pair.write(folder, 0), "moving.nii"));
    List<double[]> ball =
        someVoxels().stream()
            .filter(v -> KnownPair.distance(v, new double[] {11, -23, 7}) < 14)
            .toList();
    assertThat(ball).hasSizeGreaterThan(20);
    double[] errors = new double[3];
    double[] sums = new double[6];
    Arrays.setAll(sums, column -> ball.stream().mapToDouble(v -> v[column]).sum());
    double gain = sums[3] / ball.stream().mapToDouble(KnownPair::brightness).sum();
    for (double[] v : ball) {
      assertThat(v[3]).isCloseTo(Math.min(63, gain * KnownPair.brightness(v)), within(2.0));
      double factor =
          pair.gradient(Arrays.copyOf(v, 3)).determinant() / KnownPair.AFFINE.determinant();
      assertThat(v[6]).isCloseTo(factor, within(0.06 * factor));
      errors[0] += Math.abs(v[4] * sums[3] / sums[5] - v[3]) / ball.size();
      errors[1] += Math.abs(v[5] * sums[3] / sums[5] - v[3]) / ball.size();
      errors[2] += v[7] == v[8] ? 0 : 1.0 / ball.size();
      assertThat(v[7]).isEqualTo(v[0] > 15 ? (double) KnownPair.LARGE_ID : v[2] > 6 ? 17 : 3);
    }
    assertThat(errors[1]).isLessThan(2).isLessThan(errors[0] / 2);
    assertThat(errors[2]).isLessThan(0.15);

    for (String pane : List.of(AXIAL, CORONAL, SAGITTAL)) {
      assertLeadsTo(pane, "right", 0.7, 0.5);
      assertLeadsTo(pane, "left", 0.3, 0.5);
      assertLeadsTo(pane, "top", 0.5, 0.3);
      assertLeadsTo(pane, "bottom", 0.5, 0.7);
    }
    // The bright marker is drawn where the cursor finds it.
    browser.press("1", "x");
    browser.click(CORONAL);
    double[] brightest = brightestPixel(AXIAL);
    browser.drag(AXIAL, 0.5, 0.5, brightest[0], brightest[1]);
    assertThat(KnownPair.distance(cursorMm(), new double[] {21, -23, 7})).isLessThan(6);
  }

  private static void assertLeadsTo(String pane, String side, double across, double down) {
    browser.click(pane);
    double[] middle = cursorMm();
    browser.drag(pane, 0.5, 0.5, across, down);
    double[] moved = cursorMm();
    for (char letter : browser.text(pane + " ~ ." + side).toCharArray()) {
      int place = "LRPAIS".indexOf(letter);
      assertThat((moved[place / 2] - middle[place / 2]) * (place % 2 == 0 ? -1 : 1))
          .isGreaterThan(0.3 * KnownPair.distance(moved, middle));
    }
  }

  @Test
  void theMouseWorksEveryControl() {
    open(flipped);
    double z = cursorMm()[2];
    browser.wheel(AXIAL, -100);
    assertThat(cursorMm()[2]).isCloseTo(z + 1.5, within(0.11));
    browser.drag("#viewer figure input", 0.5, 0.5, 0.3, 0.5);
    assertThat(cursorMm()[2]).isLessThan(z - 5);

    assertEachDrawsAnew(
        browser::click,
        choice("fixed"),
        choice("affine"),
        choice("blend"),
        choice("checkers"),
        choice("colours"),
        choice("outline"),
        choice("fixed-labels"),
        choice("moving-labels"),
        choice("jacobian"),
        choice("cursor"),
        "#viewer .slice button");
    assertThat(browser.text("#at-moving-label")).startsWith("affine label");
    assertThat(browser.countVisible("#viewer .legend")).isOne();

    browser.click("#overlap button[value='" + KnownPair.LARGE_ID + "']");
    assertThat(browser.text("#at-fixed-label")).endsWith(" " + KnownPair.LARGE_ID);
    browser.click("[name=extreme][value='-1']");
    assertThat(jacobian()).isLessThan(0.8);
    browser.click("[name=extreme][value='1']");
    assertThat(jacobian()).isGreaterThan(1.25);
  }

  @Test
  void theKeyboardWorksEveryControl() {
    open(flipped);
    browser.press("Tab", "ArrowLeft");
    assertThat(browser.count("#viewer [value=affine]:checked:focus")).isOne();
    String affine = picture();
    browser.press("1");
    String fixed = picture();
    browser.press("2", "Tab", "Tab", "Tab", "End");
    assertThat(browser.count("#viewer [value=blend]:checked")).isOne();
    assertThat(picture()).isEqualTo(fixed).isNotEqualTo(affine);
    browser.press("Home");
    assertThat(picture()).isEqualTo(affine);
    assertEachDrawsAnew(browser::press, "3", "c", "t", "o", "f", "m", "j", "x", "a");

    browser.press("Tab", "Tab", "Tab", "Tab", "Tab", "Tab");
    assertThat(browser.count(AXIAL + ":focus")).isOne();
    double[] before = cursorMm();
    browser.press("ArrowRight", "ArrowDown", "ArrowDown", "PageUp");
    assertThat(cursorMm())
        .containsExactly(KnownPair.sum(before, new double[] {1.5, -3, 1.5}), within(0.11));
    browser.press("Tab", "Enter");
    assertThat(browser.count("#viewer .large")).isOne();
    browser.press("Tab", "End");
    double top = cursorMm()[2];
    assertThat(top).isGreaterThan(7 + 17);
    browser.press("ArrowLeft");
    assertThat(cursorMm()[2]).isCloseTo(top - 1.5, within(0.11));
  }

  @Test
  void pureNoiseWithManyLabelsStillFitsInFourMegabytes() throws IOException {
    new KnownPair(Geometry.PLAIN).write(folder, 0);
    Grid fine = Geometry.PLAIN.grid(48, 3.5);
    SplittableRandom random = new SplittableRandom(1);
    long[] ids = LongStream.range(0, 400).toArray();
    for (String side : List.of("fixed", "moving")) {
      KnownPair.fill(
          NiftiWriter.image(folder.resolve(side + ".nii"), VolumeHeader.image(fine, 1)),
          fine,
          _ -> new double[] {random.nextBoolean() ? random.nextDouble() : 0});
      KnownPair.fill(
          NiftiWriter.labels(folder.resolve(side + "_labels.nii"), fine, ids),
          fine,
          p -> new double[] {p[0] > 11 ? 399 : random.nextInt(399)});
    }
    Path page = PairReportTest.report(folder, "moving.nii");
    assertThat(Files.size(page)).isBetween(3_000_000L, 4_000_000L);
    open(page);
    assertThat(someVoxels())
        .hasSizeGreaterThan(1000)
        .filteredOn(v -> Math.abs(v[0] - 11) > 1)
        .allMatch(v -> v[0] > 11 == (v[7] == 399));
  }

  private static void assertEachDrawsAnew(Consumer<String> act, String... controls) {
    for (String control : controls) {
      String before = picture();
      act.accept(control);
      assertThat(picture()).as(control).isNotEqualTo(before);
    }
  }

  private static void open(Path page) {
    browser.open(page);
    browser.awaitTrue("document.querySelector('#viewer').ariaBusy == 'false'");
  }

  private static String choice(String value) {
    return "#viewer label:has(input[value=" + value + "])";
  }

  /** A checksum of the axial pane. */
  private static String picture() {
    browser.awaitFrame();
    return browser.evaluate(pixels(AXIAL) + ".reduce((sum, byte) => (31 * sum + byte) | 0, 0)");
  }

  /** In fractions of the width and the height. */
  private static double[] brightestPixel(String pane) {
    browser.awaitFrame();
    return numbers(
        browser.evaluate(
            """
            ((reds, n) => (i => [i %% n / n, i / n / n].join(' '))(reds.indexOf(reds.reduce((a, b) => Math.max(a, b)))))
            (%s.filter((_, i) => i %% 4 == 0), document.querySelector('%s').width)"""
                .formatted(pixels(pane), pane)));
  }

  private static String pixels(String pane) {
    return """
        (canvas => {
          const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
          pen.drawImage(canvas, 0, 0);
          return pen.getImageData(0, 0, canvas.width, canvas.height).data;
        })(document.querySelector('%s'))"""
        .formatted(pane);
  }

  private static List<double[]> someVoxels() {
    return browser.evaluate(SOME_VOXELS).lines().map(ViewerTest::numbers).toList();
  }

  private static double[] cursorMm() {
    return numbers(browser.text("#at-point").replace('−', '-').replaceAll("RAS |,| mm", ""));
  }

  private static double jacobian() {
    return Double.parseDouble(browser.text("#at-jacobian").replace("Jacobian ≈ ", ""));
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
