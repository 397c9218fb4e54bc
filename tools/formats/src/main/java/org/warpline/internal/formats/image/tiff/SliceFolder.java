package org.warpline.internal.formats.image.tiff;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.image.ImageFiles;

/**
 * A folder of TIFF files that are the slices of one volume, in the order of the numbers in their
 * names.
 */
public final class SliceFolder {
  private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}");

  private SliceFolder() {}

  public static boolean isOne(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.anyMatch(SliceFolder::isSlice);
    } catch (IOException | UncheckedIOException noFolder) {
      return false;
    }
  }

  /** Refuses names that are not those of one series: mixed channels would make a volume too. */
  static List<Path> slices(Path folder, List<String> warnings) throws IOException {
    List<Path> files;
    try (Stream<Path> entries = Files.list(folder)) {
      files =
          entries.filter(SliceFolder::isSlice).limit(Limits.VOXELS_PER_AXIS + 1L).sorted().toList();
    }
    Limits.checkedShape(folder, 1, 1, files.size(), 1);
    Map<Path, long[]> numbers = new HashMap<>();
    for (Path file : files) {
      if (!pattern(file).equals(pattern(files.getFirst()))) {
        throw notOneSeries(
            folder,
            shown(files.getFirst()) + " and " + shown(file) + " differ in more than numbers");
      }
      numbers.put(
          file,
          NUMBER
              .matcher(name(file))
              .results()
              .mapToLong(found -> Long.parseLong(found.group()))
              .toArray());
    }
    Function<Path, long[]> numbersOf = file -> Objects.requireNonNull(numbers.get(file));
    for (int place = 0; place < numbersOf.apply(files.getFirst()).length; place++) {
      int counter = place;
      ToLongFunction<Path> position = file -> numbersOf.apply(file)[counter];
      if (files.stream().mapToLong(position).distinct().count() == files.size()) {
        List<Path> sorted = files.stream().sorted(Comparator.comparingLong(position)).toList();
        requireNoGap(folder, sorted, position, warnings);
        return sorted;
      }
    }
    if (files.size() == 1) {
      return files;
    }
    throw notOneSeries(
        folder, "no one number in their names tells them apart, as with several channels or tiles");
  }

  /** Numbers that count must not skip. Others are positions of a stage, which may be rounded. */
  private static void requireNoGap(
      Path folder, List<Path> sorted, ToLongFunction<Path> position, List<String> warnings) {
    long[] steps = new long[sorted.size() - 1];
    Arrays.setAll(
        steps, i -> position.applyAsLong(sorted.get(i + 1)) - position.applyAsLong(sorted.get(i)));
    long least = Arrays.stream(steps).min().orElse(1);
    for (int i = 0; i < steps.length; i++) {
      if (steps[i] >= 2 * least) {
        throw Failure.badFile(
            folder,
            "a slice is missing between "
                + shown(sorted.get(i))
                + " and "
                + shown(sorted.get(i + 1)));
      }
    }
    if (Arrays.stream(steps).anyMatch(step -> step > least + 1)) {
      warnings.add("the numbers in its names rise unevenly; using evenly spaced slices");
    }
  }

  /** Hidden files include the "._" twins that macOS leaves. */
  private static boolean isSlice(Path file) {
    return !name(file).startsWith(".")
        && TiffReader.FORMAT.suffixes().stream().anyMatch(name(file)::endsWith);
  }

  private static String pattern(Path file) {
    return NUMBER.matcher(ImageFiles.stem(name(file))).replaceAll("0");
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
  }

  static String shown(Path file) {
    return FileFailures.shown(String.valueOf(file.getFileName()));
  }

  private static Failure notOneSeries(Path folder, String evidence) {
    return Failure.badFile(
        folder,
        "its TIFF files are not the slices of one volume: "
            + evidence
            + "; give each volume a folder of its own");
  }
}
