package org.warpline.internal.app.samplesheet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Objects;

/** From what users write to the file that they mean. */
public final class FileNames {
  private FileNames() {}

  /** One spelling for a path, so that -resume knows it again. Links keep their names. */
  public static Path absolute(Path path) {
    Path absolute = path.toAbsolutePath();
    Path plain = absolute.normalize();
    Path folder = absolute.getParent();
    if (plain.equals(absolute) || folder == null) {
      return plain;
    }
    try {
      // ".." after a linked folder leads elsewhere than it reads.
      boolean same = Files.exists(plain) && Files.isSameFile(plain, absolute);
      return same ? plain : folder.toRealPath().resolve(absolute.getFileName()).normalize();
    } catch (IOException noSuchFolder) {
      return absolute;
    }
  }

  public static Path folderOf(Path file) {
    return Objects.requireNonNullElse(absolute(file).getParent(), file);
  }

  /**
   * The file of a cell, also where the cell has Windows separators, or accents that are composed
   * otherwise than on the disk.
   *
   * @throws InvalidPathException if no file can have that name
   */
  static Path inCell(Path folder, String cell) {
    String slashed = cell.replace('\\', '/');
    for (String spelling :
        List.of(
            cell,
            Normalizer.normalize(slashed, Normalizer.Form.NFC),
            Normalizer.normalize(slashed, Normalizer.Form.NFD),
            slashed)) {
      if (Files.exists(folder.resolve(spelling))) {
        return absolute(folder.resolve(spelling));
      }
    }
    return absolute(folder.resolve(cell));
  }
}
