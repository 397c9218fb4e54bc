package org.warpline.internal.app.samplesheet;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.warpline.internal.formats.image.ImageFiles;

/** Which of the files that end in a suffix are scans of their own. */
final class BidsScans {
  private static final Pattern NO_MAGNITUDE = Pattern.compile("_part-(phase|real|imag)_");
  private static final Pattern ECHO = Pattern.compile("_echo-(\\d{1,9})(?=_)");

  private BidsScans() {}

  /**
   * The magnitude, in the scanner's space, at the first echo. A resampled copy counts only where
   * its folder has no original.
   */
  static List<Path> among(List<Path> images) {
    List<Path> magnitudes =
        images.stream().filter(image -> !NO_MAGNITUDE.matcher(nameOf(image)).find()).toList();
    List<Path> originals =
        magnitudes.stream()
            .filter(
                image ->
                    !isResampled(image)
                        || magnitudes.stream()
                            .allMatch(
                                other ->
                                    isResampled(other)
                                        || !Objects.equals(other.getParent(), image.getParent())))
            .toList();
    return originals.stream()
        .filter(
            image ->
                originals.stream()
                    .noneMatch(
                        other ->
                            withoutEcho(other).equals(withoutEcho(image))
                                && echo(other) < echo(image)))
        .toList();
  }

  private static boolean isResampled(Path image) {
    return nameOf(image).contains("_space-");
  }

  /** A file without one combines the echoes, and comes first. */
  private static int echo(Path image) {
    Matcher echo = ECHO.matcher(nameOf(image));
    return echo.find() ? Integer.parseInt(echo.group(1)) : -1;
  }

  private static String withoutEcho(Path image) {
    return ECHO.matcher(nameOf(image)).replaceFirst("").replace("_part-mag_", "_");
  }

  private static String nameOf(Path image) {
    return ImageFiles.stem(String.valueOf(image.getFileName()));
  }
}
