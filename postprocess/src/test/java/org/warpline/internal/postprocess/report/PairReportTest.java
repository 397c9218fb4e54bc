package org.warpline.internal.postprocess.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.postprocess.Geometry;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.postprocess.PostprocessCommand;
import org.warpline.internal.postprocess.Runs;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.Png;
import org.warpline.internal.testing.Browser;

@Tag("slow")
class PairReportTest {
  /** Where the brightest pixel of an image lies, as a share of its width. */
  private static final String BRIGHTEST_ACROSS =
      """
      (image => {
        const n = image.naturalWidth, pen = new OffscreenCanvas(n, n).getContext('2d');
        pen.drawImage(image, 0, 0);
        const reds = pen.getImageData(0, 0, n, n).data.filter((_, i) => i % 4 == 0);
        return reds.indexOf(reds.reduce((a, b) => Math.max(a, b))) % n / n;
      })""";

  @TempDir Path folder;

  /** The page of the pair that {@link KnownPair#write} has put in a folder. */
  static Path report(Path folder, String movingName) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--fixed=" + folder.resolve("fixed.nii"),
                "--moving=" + folder.resolve(movingName),
                "--fixed-labels=" + folder.resolve("fixed_labels.nii"),
                "--moving-labels=" + folder.resolve("moving_labels.nii"),
                "--prepared=" + folder.resolve("prepared"),
                "--write=report",
                "--out=" + folder.resolve("result")));
    if (Files.exists(folder.resolve("solved"))) {
      arguments.add("--solved=" + folder.resolve("solved"));
    }
    Runs.run(new PostprocessCommand(), arguments.toArray()).expect(0);
    return folder.resolve("result/report.html");
  }

  @Test
  void opensOfflineAndWithoutScriptsWithWorkingSwitchesAndTheRightSides() throws IOException {
    new KnownPair(Geometry.FLIPPED).write(folder, 0);
    String name = "<img src=x onerror=alert(1)> & \"e\" 100%s {{version}} <!--<script>.nii";
    Files.move(folder.resolve("moving.nii"), folder.resolve(name));
    Path page = report(folder, name);

    try (Browser browser = Browser.start(folder.resolve("profile"))) {
      browser.open(page);
      browser.awaitTrue("document.querySelector('#viewer').ariaBusy == 'false'");
      assertThat(browser.text("h1")).isEqualTo(name + " onto fixed.nii");
      assertThat(browser.text("title")).isEqualTo(name + " onto fixed.nii");
      assertThat(browser.count("[onerror]")).isZero();

      browser.allowScripts(false);
      browser.open(page);
      assertThat(browser.countVisible("#viewer, .scripted")).isZero();
      assertThat(browser.evaluate("[...document.images].every(image => image.naturalWidth > 100)"))
          .isEqualTo("true");
      assertThat(browser.countVisible("#comparison .after")).isEqualTo(3);
      for (String layer : List.of("before", "affine", "fixed", "after")) {
        browser.click("label:has(#show-" + layer + ")");
        assertThat(browser.countVisible("#comparison ." + layer)).isEqualTo(3);
        assertThat(browser.countVisible("#comparison img")).isEqualTo(3);
      }
      browser.click("#show-outline");
      assertThat(browser.countVisible("#comparison .outline")).isEqualTo(3);

      // The marker lies on the subject's right, in a file whose axes are flipped.
      assertThat(browser.text("#comparison .left") + browser.text("#comparison .right"))
          .isEqualTo("LR");
      for (String layer : List.of("fixed", "after")) {
        String across =
            browser.evaluate(BRIGHTEST_ACROSS + "(document.querySelector('." + layer + "'))");
        assertThat(Double.parseDouble(across)).isBetween(0.65, 0.85);
      }
      assertThat(browser.countVisible(".mesh")).isEqualTo(3);
      assertThat(browser.countVisible("#jacobian img")).isEqualTo(3);
      assertThat(browser.count("#convergence circle")).isEqualTo(14);
      assertThat(browser.count("#overlap li")).isEqualTo(3);
      assertThat(browser.text("#overlap")).contains(String.valueOf(KnownPair.LARGE_ID));
      assertThat(browser.errors()).isEmpty();
      assertThat(browser.networkRequests()).isEmpty();

      // The same checks do catch a page that is at fault.
      browser.allowScripts(true);
      try (ServerSocket own = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        String address = "http://localhost:" + own.getLocalPort() + "/a.png";
        String faulty = "<img src='" + address + "'><script>undefinedName</script>";
        browser.open(Files.writeString(folder.resolve("faulty.html"), faulty));
        assertThat(browser.errors()).anyMatch(error -> error.contains("undefinedName"));
        assertThat(browser.networkRequests()).containsExactly(address);
      }
    }
  }

  @Test
  void theVerdictHeadsThePageAndTheIterationLimitIsNoFailure() throws IOException {
    new KnownPair(Geometry.PLAIN).write(folder, 0);
    Path solved = folder.resolve("solved/metrics.json");
    Files.writeString(
        solved,
        Files.readString(solved)
            .replace("\"converged\": true", "\"converged\": false")
            .replace("gradient_tolerance", "iteration_limit"));
    try (Browser browser = Browser.start(folder.resolve("profile"))) {
      browser.open(report(folder, "moving.nii"));
      assertThat(browser.text("header + #verdict h2")).isEqualTo("OK");
      assertThat(browser.evaluate("document.body.innerText"))
          .contains("the iterations that it was allowed")
          .doesNotContain("Stopped");

      // Images that the affine map alone matches, under a map that deforms them.
      Path bad =
          new KnownPair(Geometry.PLAIN, KnownPair.AFFINE, true, 0).write(folder.resolve("bad"), 0);
      new KnownPair(Geometry.PLAIN).solution(new ArrowStore(bad.resolve("solved")));
      browser.open(report(bad, "moving.nii"));
      assertThat(browser.text("header + #verdict h2")).isEqualTo("Doubtful");
      List<String> reasons =
          Json.read(bad.resolve("result/metrics.json"), JsonObject.class)
              .list(String.class, "verdict_reasons");
      assertThat(browser.text("#verdict ul")).contains(reasons);
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void theLinearPageShowsNothingOfADeformation() throws IOException {
    new KnownPair(Geometry.PLAIN, KnownPair.AFFINE, true, 0).write(folder, 0);
    Path summary = folder.resolve("prepared/preprocess.json");
    JsonObject prepared = Json.read(summary, JsonObject.class);
    Json.write(summary, prepared.with("settings", JsonObject.EMPTY.with("model", "affine")));
    Path unused = Files.move(folder.resolve("solved"), folder.resolve("unused"));
    Files.copy(unused.resolve("map.arrow"), folder.resolve("prepared/fixed.arrow"));
    try (Browser browser = Browser.start(folder.resolve("profile"))) {
      browser.open(report(folder, "moving.nii"));
      browser.awaitTrue("document.querySelector('#viewer').ariaBusy == 'false'");
      browser.click("#viewer canvas");
      browser.press("2", "j", "m");
      browser.awaitFrame();
      assertThat(browser.text("#at-moving-label")).matches("warped label \\d+");
      assertThat(browser.text(".figures")).contains("Modelaffine");
      assertThat(browser.evaluate("document.body.innerText"))
          .doesNotContain("Jacobian", "Convergence", "Solver", "affine step");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void noTemplateTurnsEscapingOff() throws IOException {
    Path root = Path.of(System.getProperty("warpline.root"));
    for (String module : List.of("postprocess", "tools/report")) {
      try (Stream<Path> files = Files.walk(root.resolve(module).resolve("src/main/resources"))) {
        assertThat(files.filter(Files::isRegularFile))
            .isNotEmpty()
            .allSatisfy(file -> assertThat(file).content(UTF_8).doesNotContain("{{{", "{{&"));
      }
    }
  }

  @Test
  void imageIoReadsEveryKindOfPngExactly() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    int[] pixels = random.ints(7 * 5).toArray();
    int[] opaque = Arrays.stream(pixels).map(pixel -> pixel | 0xff000000).toArray();
    int[] outline = Arrays.stream(pixels).map(pixel -> pixel < 0 ? 0xffff4a1c : 0).toArray();
    for (int[] argb : List.of(pixels, opaque, outline)) {
      var image = ImageIO.read(new ByteArrayInputStream(Png.encode(7, 5, argb)));
      assertThat(image.getRGB(0, 0, 7, 5, null, 0, 7)).isEqualTo(argb);
    }
    int[] grey = IntStream.range(0, 35).map(i -> Colours.grey(7 * i / 255.0)).toArray();
    var image = ImageIO.read(new ByteArrayInputStream(Png.encode(7, 5, grey)));
    assertThat(image.getRaster().getPixels(0, 0, 7, 5, new int[35]))
        .isEqualTo(IntStream.range(0, 35).map(i -> 7 * i).toArray());
  }

  @Test
  void divergingScaleIsBlueBelowAndRedAbove() {
    assertThat(Colours.diverging(-5) & 0xff).isGreaterThan(Colours.diverging(-5) >> 16 & 0xff);
    assertThat(Colours.diverging(5) & 0xff).isLessThan(Colours.diverging(5) >> 16 & 0xff);
    assertThat(Colours.diverging(0) & 0xf0f0f0).isEqualTo(0xf0f0f0);
  }
}
