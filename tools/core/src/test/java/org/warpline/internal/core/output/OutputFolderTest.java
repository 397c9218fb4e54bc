package org.warpline.internal.core.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Failure;

class OutputFolderTest {
  private static final List<String> NAMES = List.of("metrics.json", "a", "b", "z");

  @TempDir Path dir;

  @Test
  void nothingShowsBeforeTheCommit() throws IOException {
    try (OutputFolder out = OutputFolder.open(dir, NAMES, List.of())) {
      stage(out, "new", "a", "metrics.json");
      assertThat(visible(dir)).isEmpty();
      out.commit();
    }
    assertThat(Folders.names(dir)).containsExactly("a", "metrics.json");
  }

  @Test
  void aFailedRunLeavesNotEvenTheFoldersThatItMade() throws IOException {
    try (OutputFolder out = OutputFolder.open(dir.resolve("x/y"), NAMES, List.of())) {
      stage(out, "new", "a");
      Files.writeString(out.scratch().resolve("temporary"), "");
    }
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void aRerunRemovesOldOutputsAndKeepsOtherFiles() throws IOException {
    write(dir, "old", "a", "b", "metrics.json");
    Files.writeString(dir.resolve("notes"), "mine");
    write(dir, "new", "a", "metrics.json");
    assertThat(visible(dir)).isEqualTo(Map.of("a", "new", "metrics.json", "new", "notes", "mine"));
  }

  @Test
  void aFileOfOneOfOurNamesIsKeptWhereThereWasNoResult() throws IOException {
    Files.writeString(dir.resolve("b"), "mine");
    assertThatThrownBy(() -> write(dir, "new", "a", "metrics.json"))
        .hasMessageContaining("has no metrics.json, but holds b,");
    assertThat(visible(dir)).isEqualTo(Map.of("b", "mine"));
  }

  @Test
  void subfoldersAreReplacedWhole() throws IOException {
    for (String picture : List.of("old.png", "new.png")) {
      try (OutputFolder out = OutputFolder.open(dir, NAMES, List.of())) {
        Files.createFile(Files.createDirectory(out.file("b")).resolve(picture));
        stage(out, "", "metrics.json");
        out.commit();
      }
    }
    assertThat(Folders.names(dir.resolve("b"))).containsExactly("new.png");
  }

  @Test
  void aUsersFolderIsNeverReplacedByAFileOrRemovedAsStale() throws IOException {
    write(dir, "old", "metrics.json");
    Path theirs = Files.createFile(Files.createDirectory(dir.resolve("a")).resolve("theirs"));
    assertThatThrownBy(() -> write(dir, "new", "a", "metrics.json"))
        .hasMessageContaining("is a folder");
    assertThat(dir.resolve("metrics.json")).hasContent("old");
    write(dir, "new", "b", "metrics.json");
    assertThat(theirs).exists();
  }

  @Test
  void anInputIsProtectedUnderAnyName() throws IOException {
    Path out = dir.resolve("out");
    write(out, "old", "a", "metrics.json");
    Path inFolder = Files.createFile(Files.createDirectory(out.resolve("b")).resolve("scan"));
    for (Path input :
        List.of(
            out.resolve("a"),
            out.resolve("../out/./a"),
            Files.createSymbolicLink(dir.resolve("link"), out.resolve("a")),
            Files.createSymbolicLink(dir.resolve("alias"), out).resolve("a"),
            inFolder)) {
      assertThatThrownBy(() -> OutputFolder.open(out, NAMES, List.of(input)))
          .isInstanceOf(Failure.class)
          .hasMessageContaining(input + ": this input would be replaced");
    }
  }

  @Test
  void aSecondRunIntoTheSameFolderIsRefusedAndHarmsNothing() throws IOException {
    try (OutputFolder first = OutputFolder.open(dir, NAMES, List.of())) {
      stage(first, "first", "metrics.json");
      assertThatThrownBy(() -> OutputFolder.open(dir, NAMES, List.of()))
          .hasMessageContaining("another run");
      first.commit();
    }
    assertThat(dir.resolve("metrics.json")).hasContent("first");
  }

  @Test
  void aFileInTheWayIsNamed() throws IOException {
    Path file = Files.writeString(dir.resolve("file"), "mine");
    for (Path out : List.of(file, file.resolve("below"))) {
      assertThatThrownBy(() -> OutputFolder.open(out, NAMES, List.of()))
          .isInstanceOf(Failure.class)
          .hasMessageStartingWith(out + ": ");
    }
    assertThat(file).hasContent("mine");
  }

  /** A copy of the folder after each rename is what a kill at that moment leaves. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6})
  void aKillBetweenRenamesNeverMixesAndTheNextRunRestores(int renames) throws IOException {
    Path live = dir.resolve("live");
    Path killed = dir.resolve("killed");
    write(live, "old", "a", "b", "metrics.json");
    try (OutputFolder out = OutputFolder.open(live, NAMES, List.of())) {
      stage(out, "new", "a", "z", "metrics.json");
      List<Replacement.Move> moves = out.beginCommit();
      assertThat(moves).hasSize(6);
      for (Replacement.Move move : moves.subList(0, renames)) {
        move.run();
      }
      copy(live, killed);
    }
    Map<String, String> left = visible(killed);
    assertThat(left.values().stream().distinct()).hasSizeLessThan(2);
    assertThat(left.containsKey("metrics.json")).isEqualTo(left.size() == 3);

    OutputFolder.open(killed, NAMES, List.of()).close();
    assertThat(Folders.names(killed)).hasSize(3);
    assertThat(visible(killed))
        .isEqualTo(
            renames == 6
                ? Map.of("a", "new", "z", "new", "metrics.json", "new")
                : Map.of("a", "old", "b", "old", "metrics.json", "old"));
  }

  @Test
  void aSingleFileIsReplacedOnlyByItsCommit() throws IOException {
    Path file = Files.writeString(dir.resolve("image.nii.gz"), "old");
    try (OutputFile out = OutputFile.open(file, List.of())) {
      Files.writeString(out.staged(), "half");
    }
    assertThat(file).hasContent("old");
    try (OutputFile out = OutputFile.open(file, List.of())) {
      assertThat(Files.writeString(out.staged(), "new")).hasFileName("image.nii.gz");
      out.commit();
    }
    assertThat(file).hasContent("new");
    assertThat(Folders.names(dir)).containsExactly("image.nii.gz");
    assertThatThrownBy(() -> OutputFile.open(file, List.of(file))).hasMessageContaining("input");
    assertThatThrownBy(() -> OutputFile.open(dir, List.of())).hasMessageContaining("a folder");
  }

  private static void write(Path folder, String content, String... names) throws IOException {
    try (OutputFolder out = OutputFolder.open(folder, NAMES, List.of())) {
      stage(out, content, names);
      out.commit();
    }
  }

  private static void stage(OutputFolder out, String content, String... names) throws IOException {
    for (String name : names) {
      Files.writeString(out.file(name), content);
    }
  }

  private static Map<String, String> visible(Path folder) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (String name : Folders.names(folder)) {
      if (!name.startsWith(".")) {
        contents.put(name, Files.readString(folder.resolve(name)));
      }
    }
    return contents;
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path path : paths.toList()) {
        Files.copy(path, to.resolve(from.relativize(path)));
      }
    }
  }
}
