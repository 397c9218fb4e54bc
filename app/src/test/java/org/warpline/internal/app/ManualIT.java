package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Program;

/**
 * The commands of the manual. Blocks marked {@code sh} are run, page by page, among small files
 * with the names that the pages use. Blocks marked {@code bash} need more than that, so only their
 * options are checked.
 */
class ManualIT {
  private static final Pattern LINK = Pattern.compile("]\\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\\)");

  @TempDir static Path files;

  @BeforeAll
  static void writeFiles() throws IOException {
    SmallPair.call("warpline", "phantoms", "--size", SmallPair.SIZE, "--count=4", "--out", files)
        .expect(0);
    SmallPair pair = SmallPair.in(files);
    Files.copy(pair.fixedLabels(), files.resolve("fixed_mask.nii.gz"));
    Files.copy(pair.movingLabels(), files.resolve("moving_mask.nii.gz"));
    Files.copy(pair.moving(), files.resolve("flair.nii.gz"));
    Files.writeString(files.resolve("points.csv"), "x,y,z\n0,0,0\n10,-20,5\n");
    SmallPair.call("warpline", pair.register(files.resolve("result"))).expect(0);
  }

  static List<String> pages() throws IOException {
    Stream<String> docs =
        Folders.names(Checkout.root().resolve("docs")).stream()
            .filter(name -> name.endsWith(".md"));
    return Stream.concat(Stream.of("README.md"), docs.map(name -> "docs/" + name)).toList();
  }

  static Stream<String> pagesWithCommandsToRun() throws IOException {
    return pages().stream().filter(page -> !blocks(page, "sh").isEmpty());
  }

  static Stream<String> pagesWithOtherCommands() throws IOException {
    return pages().stream().filter(page -> !blocks(page, "bash").isEmpty());
  }

  @ParameterizedTest
  @MethodSource("pagesWithCommandsToRun")
  void theCommandsRun(String page, @TempDir Path dir) {
    Program.of("cp", "-R", files + "/.", dir).succeed();
    try (NetworkNamespace host = NetworkNamespace.ifPossible()) {
      host.program("bash", "-euxo", "pipefail", "-c", blocks(page, "sh"))
          .env("PATH", Checkout.root().resolve("bin") + ":" + System.getenv("PATH"))
          .in(dir)
          .succeed();
    }
  }

  @ParameterizedTest
  @MethodSource("pagesWithOtherCommands")
  void theOtherCommandsUseOptionsThatExist(String page) {
    assertThat(Launchers.unknownOptions(blocks(page, "bash"))).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void theLinksLeadSomewhere(String page) {
    Path file = Checkout.root().resolve(page);
    Stream<String> broken =
        LINK.matcher(read(file))
            .results()
            .filter(link -> !leadsSomewhere(file, link))
            .map(MatchResult::group);
    assertThat(broken).isEmpty();
  }

  private static boolean leadsSomewhere(Path page, MatchResult link) {
    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
    String anchor = link.group(2);
    return Files.exists(target) && (anchor == null || anchors(target).anyMatch(anchor::equals));
  }

  private static Stream<String> anchors(Path page) {
    return read(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(heading -> heading.replaceAll("[^\\p{L}\\p{N}_ -]", "").strip())
        .map(words -> words.toLowerCase(Locale.ROOT).replace(' ', '-'));
  }

  private static String blocks(String page, String language) {
    return Pattern.compile("(?ms)^ *```" + language + "\n(.*?)^ *```")
        .matcher(read(Checkout.root().resolve(page)))
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
