package org.warpline.internal.formats.image.tiff;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.LengthUnits;

/**
 * What the first page's description says of a stack, in the words of ImageJ, OME or tifffile.
 *
 * @param dialect to name the format by
 * @param axes null if it does not say
 * @param spacingMm along x, y and z; NaN where it does not say
 */
record Description(
    String dialect,
    @Nullable StackAxes axes,
    List<Double> spacingMm,
    double slope,
    double intercept) {
  static final Description NONE =
      new Description("TIFF", null, Collections.nCopies(3, Double.NaN), 1, 0);

  private static final Pattern SHAPE = Pattern.compile("\"shape\": ?\\[([0-9, ]{1,200})]");
  private static final Pattern AXES = Pattern.compile("\"axes\": ?\"([A-Z]{1,20})\"");

  static Description of(Directory page) throws IOException {
    String text = page.text(Tag.DESCRIPTION);
    try {
      if (text.startsWith("ImageJ=") || text.startsWith("SCIFIO=")) {
        return imageJ(page, text);
      }
      if (!OmeXml.elements(text, "OME").isEmpty()) {
        return OmeXml.describe(page.file(), text);
      }
      return new Description("TIFF", shaped(page.file(), text), NONE.spacingMm, 1, 0);
    } catch (NumberFormatException e) {
      throw Failure.badFile(
          page.file(),
          "its description has a bad number: " + FileFailures.shown("" + e.getMessage()));
    }
  }

  /** A missing spacing stays unknown: ImageJ leaves it out whether it is 1 or was never set. */
  private static Description imageJ(Directory page, String text) throws IOException {
    Map<String, String> keys = new HashMap<>();
    text.lines()
        .map(line -> line.split("=", 2))
        .filter(parts -> parts.length == 2)
        .forEach(parts -> keys.put(parts[0], parts[1].strip()));
    ToLongFunction<String> count = key -> Long.parseLong(keys.getOrDefault(key, "1"));
    StackAxes axes = null;
    if (Stream.of("channels", "slices", "frames").anyMatch(keys::containsKey)) {
      axes =
          StackAxes.of(
              page.file(),
              count.applyAsLong("channels"),
              count.applyAsLong("slices"),
              count.applyAsLong("frames"));
    } else if (keys.containsKey("images")) {
      axes = StackAxes.of(page.file(), 1, count.applyAsLong("images"), 1);
    }
    String unit = keys.getOrDefault("unit", "");
    List<Double> spacingMm =
        List.of(
            unitMm(unit) / page.rational(Tag.X_RESOLUTION),
            unitMm(keys.getOrDefault("yunit", unit)) / page.rational(Tag.Y_RESOLUTION),
            unitMm(keys.getOrDefault("zunit", unit))
                * Math.abs(Double.parseDouble(keys.getOrDefault("spacing", "NaN"))));
    // Calibration function 0 is a straight line. ImageJ stores signed values, as of CT, through it.
    boolean isLine = "0".equals(keys.get("cf"));
    double slope = isLine ? Double.parseDouble(keys.getOrDefault("c1", "1")) : 1;
    double intercept = isLine ? Double.parseDouble(keys.getOrDefault("c0", "0")) : 0;
    return new Description("ImageJ TIFF", axes, spacingMm, slope, intercept);
  }

  /** ImageJ writes µ as an escape. */
  private static double unitMm(String unit) {
    return LengthUnits.millimetres(unit.replaceAll("(?i)\\\\u(00b5|03bc)", "u"));
  }

  /** tifffile notes the shape of the array whose planes are the pages. */
  private static @Nullable StackAxes shaped(Path file, String text) {
    Matcher shape = SHAPE.matcher(text);
    if (!text.startsWith("{") || !shape.find()) {
      return null;
    }
    List<Long> sizes =
        Stream.of(shape.group(1).split(",")).map(size -> Long.valueOf(size.strip())).toList();
    Matcher names = AXES.matcher(text);
    String axes = names.find() && names.group(1).length() == sizes.size() ? names.group(1) : "";
    List<Long> stacked =
        sizes.subList(0, Math.max(0, sizes.size() - (sizes.getLast() == 1 ? 3 : 2)));
    int z = axes.indexOf('Z');
    if (z >= 0 && z < stacked.size() && axes.startsWith("YX", stacked.size())) {
      return StackAxes.of(
          file,
          product(stacked.subList(z + 1, stacked.size())),
          stacked.get(z),
          product(stacked.subList(0, z)));
    }
    if (axes.matches("[CT]+YX")) {
      return StackAxes.of(file, 1, 1, product(stacked));
    }
    if (stacked.stream().filter(size -> size != 1).count() > 1) {
      throw Failure.badFile(
          file,
          "holds an array of shape "
              + sizes
              + " without saying which axis is Z; save one 3D volume");
    }
    // A file that was written page by page describes only its first.
    return product(stacked) == 1 ? null : StackAxes.of(file, 1, product(stacked), 1);
  }

  /** At most the largest long. */
  static long product(List<Long> sizes) {
    return (long) sizes.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
  }
}
