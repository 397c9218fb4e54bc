package org.warpline.internal.app.register;

import static org.warpline.internal.core.option.Option.Trait.REQUIRED;
import static org.warpline.internal.core.option.ValueType.file;
import static org.warpline.internal.core.option.ValueType.files;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;

/** The images of a pair, and the options that name them. */
record PairFiles(
    List<Path> fixed,
    List<Path> moving,
    @Nullable Path fixedLabels,
    @Nullable Path movingLabels,
    @Nullable Path fixedMask,
    @Nullable Path movingMask) {
  static final OptionGroup GROUP = new OptionGroup("Images");

  private static final Option<List<Path>> FIXED =
      GROUP.add(
          "fixed",
          files("IMAGE"),
          "The image that stays; results are on its grid. Repeat it for more channels.",
          REQUIRED);
  private static final Option<List<Path>> MOVING =
      GROUP.add(
          "moving", files("IMAGE"), "The image to deform. Give it as often as --fixed.", REQUIRED);
  private static final Option<Path> FIXED_LABELS =
      GROUP.add(
          "fixed-labels",
          file("LABELS"),
          "Labels of the fixed image, to measure overlap. They do not steer the result.");
  private static final Option<Path> MOVING_LABELS =
      GROUP.add(
          "moving-labels",
          file("LABELS"),
          "Labels of the moving image, to carry onto the fixed grid.");
  private static final Option<Path> FIXED_MASK =
      GROUP.add("fixed-mask", file("MASK"), "Where the fixed image counts; on any grid.");
  private static final Option<Path> MOVING_MASK =
      GROUP.add("moving-mask", file("MASK"), "Where the moving image counts; on any grid.");

  PairFiles {
    if (fixed.size() != moving.size()) {
      throw Failure.badCall(
          "each channel needs a fixed and a moving image. Give --fixed and --moving equally often.");
    }
  }

  static PairFiles of(OptionValues given) {
    return new PairFiles(
        given.get(FIXED),
        given.get(MOVING),
        given.find(FIXED_LABELS).orElse(null),
        given.find(MOVING_LABELS).orElse(null),
        given.find(FIXED_MASK).orElse(null),
        given.find(MOVING_MASK).orElse(null));
  }
}
