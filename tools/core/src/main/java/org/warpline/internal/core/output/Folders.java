package org.warpline.internal.core.output;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Folder operations that never follow a symbolic link. */
public final class Folders {
  private Folders() {}

  /** The names in a folder, sorted; none if it is not a folder. */
  public static List<String> names(Path folder) throws IOException {
    if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }

  /** Deletes a file, or a folder with all that it holds, if it is there. */
  public static void delete(Path path) throws IOException {
    for (String name : names(path)) {
      delete(path.resolve(name));
    }
    Files.deleteIfExists(path);
  }

  /**
   * An NFS client remembers for up to a minute that a name was missing. Opening the folders on the
   * way to it, this one included, makes the client ask its server again.
   */
  public static void refresh(Path folder) {
    Path parent = folder.toAbsolutePath().getParent();
    if (parent != null) {
      refresh(parent);
    }
    try (DirectoryStream<Path> _ = Files.newDirectoryStream(folder)) {
      // Opening is all that it takes.
    } catch (IOException missingOrNotOurs) {
      // Whoever uses the folder next finds out.
    }
  }

  static boolean isTaken(Path path) {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }
}
