package org.warpline.internal.formats.pair;

import static org.warpline.internal.core.option.ValueType.file;
import static org.warpline.internal.core.option.ValueType.files;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.imaging.Scratch;

/** The files of a pair, as the options of any stage name them. */
public record PairFiles(OptionValues given) {
  /** The options of the fixed or the moving side. */
  public record Roles(
      Option<List<Path>> channels, Option<Path> mask, Option<Path> excluded, Option<Path> labels) {}

  public static final Roles FIXED =
      new Roles(
          Option.of(
              "fixed",
              files("IMAGE"),
              "The image that stays; results are on its grid. Repeat it for more channels."),
          Option.of("fixed-mask", file("MASK"), "Where the fixed image counts; on any grid."),
          Option.of(
              "fixed-exclude",
              file("MASK"),
              "A lesion in the fixed image, above 0 inside; on any grid. It follows its surroundings."),
          Option.of(
              "fixed-labels",
              file("LABELS"),
              "Labels of the fixed image, to measure overlap. They do not steer the result."));
  public static final Roles MOVING =
      new Roles(
          Option.of("moving", files("IMAGE"), "The image to deform. Give it as often as --fixed."),
          Option.of("moving-mask", file("MASK"), "Where the moving image counts; on any grid."),
          Option.of(
              "moving-exclude",
              file("MASK"),
              "A lesion in the moving image, above 0 inside; on any grid. It follows its surroundings."),
          Option.of(
              "moving-labels",
              file("LABELS"),
              "Labels of the moving image, to carry onto the fixed grid."));

  public static final OptionGroup GROUP =
      group(
          FIXED.channels,
          MOVING.channels,
          FIXED.labels,
          MOVING.labels,
          FIXED.mask,
          MOVING.mask,
          FIXED.excluded,
          MOVING.excluded);

  /** What stage 1 reads of either side, and what stage 3 reads. */
  public static final OptionGroup FIXED_GROUP = group(FIXED.channels, FIXED.mask, FIXED.excluded);

  public static final OptionGroup MOVING_GROUP =
      group(MOVING.channels, MOVING.mask, MOVING.excluded);
  public static final OptionGroup MEASURED_GROUP =
      group(FIXED.channels, MOVING.channels, FIXED.labels, MOVING.labels, FIXED.mask);

  private static OptionGroup group(Option<?>... options) {
    OptionGroup group = new OptionGroup("Images");
    Stream.of(options).forEach(group::add);
    return group;
  }

  /** Refuses a call that lacks an image of either side. */
  public int channels() {
    requireMatching(given.get(FIXED.channels).size(), given.get(MOVING.channels).size());
    return given.get(FIXED.channels).size();
  }

  public static void requireMatching(int fixedChannels, int movingChannels) {
    if (fixedChannels != movingChannels) {
      throw Failure.badCall(
          "each channel needs a fixed and a moving image, but there are "
              + fixedChannels
              + " fixed and "
              + movingChannels
              + " moving. Give --fixed and --moving equally often.");
    }
  }

  /**
   * The images, and the files that other groups name, by their roles in metrics.json. It checks
   * each image's header, which is quick. The voxels of some formats are in a second file.
   */
  public Map<String, Path> byRole(OptionGroup... others) {
    Map<String, Path> files = new LinkedHashMap<>();
    given
        .files(GROUP)
        .forEach(
            (role, file) -> {
              Path data = new ImageReading(given).scalarHeader(file).dataFile();
              files.put(role, file);
              if (!data.equals(file)) {
                files.put(role + "_data", data);
              }
            });
    files.putAll(given.files(others));
    return files;
  }

  public Originals read(Scratch scratch, Workers workers, Progress progress) {
    List<Subject> both =
        new PairReader(given, scratch).read(List.of(FIXED, MOVING), workers, progress);
    return new Originals(both.getFirst(), both.getLast());
  }

  public Subject read(Roles side, Scratch scratch, Workers workers, Progress progress) {
    return new PairReader(given, scratch).read(List.of(side), workers, progress).getFirst();
  }
}
