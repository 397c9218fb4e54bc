package org.warpline.internal.formats.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;

/**
 * Finds the other files of an image that has several. Workflow engines link only the file that is
 * named, so they are sought beside a link and then beside its target.
 */
public final class Companions {
  private Companions() {}

  /** The .hdr of an .img, or else the file itself. */
  public static Path headerOf(Path file) throws IOException {
    Path header = ImageFiles.suffix(file).startsWith(".img") ? withSuffix(file, ".hdr") : null;
    return header == null ? file : header;
  }

  /** The file of the same stem and another suffix, compressed or not, in either letter case. */
  public static @Nullable Path withSuffix(Path file, String suffix) throws IOException {
    String upper = suffix.toUpperCase(Locale.ROOT);
    for (Path beside : List.of(file, file.toRealPath())) {
      String stem = ImageFiles.stem(String.valueOf(beside.getFileName()));
      List<String> endings =
          ImageFiles.suffix(beside).endsWith(".gz")
              ? List.of(suffix + ".gz", upper + ".GZ", suffix, upper)
              : List.of(suffix, upper, suffix + ".gz", upper + ".GZ");
      for (String ending : endings) {
        if (Files.isRegularFile(beside.resolveSibling(stem + ending))) {
          return beside.resolveSibling(stem + ending);
        }
      }
    }
    return null;
  }

  /** The data file that a text header names. */
  public static Path named(Path header, String name) throws IOException {
    if (name.equals("LIST") || name.startsWith("LIST ") || name.matches(".*%[0-9]*d.* .*")) {
      throw Failure.badFile(header, "its voxels are spread over many files; save them in one");
    }
    try {
      for (Path beside : List.of(header, header.toRealPath())) {
        if (Files.isRegularFile(beside.resolveSibling(name))) {
          return beside.resolveSibling(name);
        }
      }
    } catch (InvalidPathException e) {
      throw Failure.badFile(header, "its header does not give a usable name for its data file");
    }
    throw missingData(header, FileFailures.shown(name));
  }

  public static Failure missingData(Path header, String name) {
    return Failure.badFile(header, "is a header without its data: " + name + " is missing");
  }
}
