package org.warpline.internal.formats.image.tiff;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.LengthUnits;

/**
 * The voxel sizes that the user gives to TIFF stacks: for all that lack one, or for some by name.
 */
public record VoxelSizes(List<Given> entries) {
  public static final VoxelSizes NONE = new VoxelSizes(List.of());

  private static final Pattern SIZE = Pattern.compile("([0-9.ex-]+?) ?(mm|um|µm|μm|nm)?");

  /** The pattern is a glob for the end of a path; empty for any stack without a size. */
  public record Given(String pattern, List<Double> spacingMm) {
    boolean names(Path file) {
      return !pattern.isEmpty() && matcher(pattern).matches(file.toAbsolutePath().normalize());
    }

    @Override
    public String toString() {
      return (pattern.isEmpty() ? "" : pattern + "=") + text(spacingMm);
    }
  }

  /** From such as "0.1", "5x5x20um", "0.1,0.1,0.2" or "atlas.tif=25um,5x5x20um". */
  public static Optional<VoxelSizes> parse(String text) {
    boolean isOneTriple = text.matches("[^=x,]+,[^=x,]+,[^=x,]+");
    List<Given> entries = new ArrayList<>();
    for (String entry :
        (isOneTriple ? text.replace(" ", "").replace(',', 'x') : text).split(",", -1)) {
      int split = entry.lastIndexOf('=');
      String pattern = entry.substring(0, Math.max(0, split)).strip().replaceAll("^\\./|/$", "");
      Matcher size = SIZE.matcher(entry.substring(split + 1).strip().toLowerCase(Locale.ROOT));
      if (!size.matches() || entries.stream().anyMatch(given -> given.pattern.equals(pattern))) {
        return Optional.empty();
      }
      double unitMm = size.group(2) == null ? 1 : LengthUnits.millimetres(size.group(2));
      List<Double> mm =
          Stream.of(size.group(1).split("x", -1))
              .map(number -> unitMm * Double.parseDouble(number))
              .toList();
      if (!(mm.size() == 1 || mm.size() == 3) || !isKnown(mm)) {
        return Optional.empty();
      }
      // A bad pattern throws here, where the option is read.
      matcher(pattern).matches(Path.of(""));
      entries.add(new Given(pattern, mm.size() == 1 ? Collections.nCopies(3, mm.getFirst()) : mm));
    }
    return Optional.of(new VoxelSizes(List.copyOf(entries)));
  }

  /** A mistyped name would otherwise leave its stack with the size of the others. */
  public void requireUsed(Collection<Path> images) {
    for (Given given : entries) {
      if (!given.pattern.isEmpty() && images.stream().noneMatch(given::names)) {
        throw Failure.badCall(
            "the voxel size for '" + given.pattern + "' fits the name of no image");
      }
    }
  }

  /** The size given by name; or else the file's own; or else the one given for all. */
  List<Double> choose(Path file, List<Double> ownMm, List<String> warnings) {
    Optional<Given> byName = entries.stream().filter(given -> given.names(file)).findFirst();
    Optional<Given> forAll = entries.stream().filter(given -> given.pattern.isEmpty()).findFirst();
    if (byName.isPresent()) {
      return byName.get().spacingMm;
    }
    if (!isKnown(ownMm)) {
      String known =
          isKnown(ownMm.subList(0, 2))
              ? "gives its pixels as "
                  + text(ownMm.subList(0, 2))
                  + " mm, but not the distance between its slices"
              : "has no voxel size in ImageJ's or OME's metadata";
      return forAll.orElseThrow(
              () ->
                  Failure.badFile(
                      file,
                      known
                          + "; give one, such as --voxel-size 5x5x20um (in the pipeline, --voxel_size)"))
          .spacingMm;
    }
    if (forAll.isPresent() && !text(forAll.get().spacingMm).equals(text(ownMm))) {
      warnings.add(
          "using its own voxel size of "
              + text(ownMm)
              + " mm; to overrule it, name the file: --voxel-size "
              + SliceFolder.shown(file)
              + "="
              + text(forAll.get().spacingMm));
    }
    return ownMm;
  }

  private static PathMatcher matcher(String pattern) {
    return FileSystems.getDefault()
        .getPathMatcher("glob:" + (pattern.startsWith("/") ? "" : "**/") + pattern);
  }

  private static boolean isKnown(List<Double> spacingMm) {
    return spacingMm.stream().allMatch(mm -> mm > 0 && Double.isFinite(mm));
  }

  private static String text(List<Double> spacingMm) {
    return spacingMm.stream()
        .map(mm -> new BigDecimal(mm, new MathContext(12)).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining("x"));
  }

  /** As {@link #parse} reads it. */
  @Override
  public String toString() {
    return entries.stream().map(Given::toString).collect(Collectors.joining(","));
  }
}
