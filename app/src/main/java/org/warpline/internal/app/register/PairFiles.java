package org.warpline.internal.app.register;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import picocli.CommandLine.Option;

/** The options that name the images of a pair. */
final class PairFiles {
  @Option(
      names = "--fixed",
      required = true,
      paramLabel = "IMAGE",
      description = "The image that stays; results are on its grid. Repeat it for more channels.")
  List<Path> fixed = new ArrayList<>();

  @Option(
      names = "--moving",
      required = true,
      paramLabel = "IMAGE",
      description = "The image to deform. Give it as often as --fixed.")
  List<Path> moving = new ArrayList<>();

  @Option(
      names = "--fixed-labels",
      paramLabel = "LABELS",
      description = "Labels of the fixed image, to measure overlap. They do not steer the result.")
  @Nullable Path fixedLabels;

  @Option(
      names = "--moving-labels",
      paramLabel = "LABELS",
      description = "Labels of the moving image, to carry onto the fixed grid.")
  @Nullable Path movingLabels;

  @Option(
      names = "--fixed-mask",
      paramLabel = "MASK",
      description = "Where the fixed image counts; on any grid.")
  @Nullable Path fixedMask;

  @Option(
      names = "--moving-mask",
      paramLabel = "MASK",
      description = "Where the moving image counts; on any grid.")
  @Nullable Path movingMask;

  int channels() {
    if (fixed.size() != moving.size()) {
      throw Failure.badCall(
          "each channel needs a fixed and a moving image. Give --fixed and --moving equally often.");
    }
    return fixed.size();
  }

  /** Every file, by its name in metrics.json. */
  Map<String, Path> byRole() {
    Map<String, Path> files = new LinkedHashMap<>();
    for (int channel = 0; channel < channels(); channel++) {
      String suffix = channel == 0 ? "" : "_" + (channel + 1);
      files.put("fixed" + suffix, fixed.get(channel));
      files.put("moving" + suffix, moving.get(channel));
    }
    files.computeIfAbsent("fixed_labels", _ -> fixedLabels);
    files.computeIfAbsent("moving_labels", _ -> movingLabels);
    files.computeIfAbsent("fixed_mask", _ -> fixedMask);
    files.computeIfAbsent("moving_mask", _ -> movingMask);
    return files;
  }
}
