package org.warpline.internal.postprocess.pair;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.output.OutputFolder;

/** The files of a result folder that --write chooses from. */
public enum Output {
  WARPED(".nii.gz", true),
  WARPED_LABELS(".nii.gz", true),
  WARP(".nii.gz", true),
  INVERSE_WARP(".nii.gz", true),
  AFFINE(".txt", true),
  JACOBIAN(".nii.gz", true),
  VELOCITY(".arrow", true),
  REPORT(".html", true),
  LABEL_TABLE(".csv", true),
  LOG_JACOBIAN(".nii.gz", false),
  LOG_JACOBIAN_NONAFFINE(".nii.gz", false),
  DISPLACEMENT(".nii.gz", false),
  STRAIN(".nii.gz", false),
  RESIDUAL_BEFORE(".nii.gz", false),
  RESIDUAL_AFTER(".nii.gz", false),
  INVERSE_ERROR(".nii.gz", false),
  OVERLAP(".nii.gz", false);

  private final String suffix;
  final boolean byDefault;

  Output(String suffix, boolean byDefault) {
    this.suffix = suffix;
    this.byDefault = byDefault;
  }

  /** Its name for --write. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String fileName() {
    return key() + suffix;
  }

  /** Every file that a result folder can hold, with metrics.json last. */
  public static List<String> fileNames() {
    return Stream.concat(
            Arrays.stream(values()).map(Output::fileName), Stream.of(OutputFolder.METRICS))
        .toList();
  }

  /** The files of some outputs. */
  public static List<String> fileNames(Set<Output> outputs) {
    return outputs.stream().map(Output::fileName).toList();
  }

  /**
   * The outputs that names stand for, "default" and "all" among them. Those two leave out what
   * needs labels that are not there; asking for it by name is an error.
   */
  public static Set<Output> named(
      Collection<String> names, boolean hasFixedLabels, boolean hasMovingLabels) {
    Set<Output> possible = EnumSet.allOf(Output.class);
    if (!hasMovingLabels) {
      possible.remove(WARPED_LABELS);
    }
    if (!hasMovingLabels && !hasFixedLabels) {
      possible.remove(LABEL_TABLE);
    }
    Set<Output> chosen = EnumSet.noneOf(Output.class);
    for (String written : names) {
      String name = written.strip().toLowerCase(Locale.ROOT).replace('-', '_');
      switch (name) {
        case "all" -> chosen.addAll(possible);
        case "default" -> possible.stream().filter(each -> each.byDefault).forEach(chosen::add);
        case "", "metrics", OutputFolder.METRICS -> {}
        default -> chosen.add(single(name, possible));
      }
    }
    return chosen;
  }

  private static Output single(String name, Set<Output> possible) {
    for (Output output : values()) {
      if (output.key().equals(name) || output.fileName().equals(name)) {
        if (!possible.contains(output)) {
          throw Failure.badCall("--write " + output.key() + " needs --moving-labels");
        }
        return output;
      }
    }
    String known = Arrays.stream(values()).map(Output::key).collect(Collectors.joining(", "));
    throw Failure.badCall(
        "--write: there is no output '" + name + "'. Choose from default, all, " + known + ".");
  }
}
