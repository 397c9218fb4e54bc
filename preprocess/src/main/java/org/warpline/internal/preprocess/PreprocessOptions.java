package org.warpline.internal.preprocess;

import static org.warpline.internal.core.option.Option.Trait.NOT_IN_PIPELINE;
import static org.warpline.internal.core.option.Option.Trait.UNRECORDED;
import static org.warpline.internal.core.option.ValueType.choice;
import static org.warpline.internal.core.option.ValueType.file;
import static org.warpline.internal.core.option.ValueType.longInteger;
import static org.warpline.internal.core.option.ValueType.number;
import static org.warpline.internal.core.option.ValueType.text;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.option.Model;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;

/** The options of stage 1. Those that shape the box are recorded with it. */
public final class PreprocessOptions {
  public static final OptionGroup GROUP = new OptionGroup("Alignment and grid");

  public static final Option<Model> MODEL =
      GROUP.add(
          Option.of(
                  "model",
                  choice(Model.values()),
                  "The kind of map. All but deformable skip the solver.")
              .orElse(Model.DEFORMABLE));
  static final Option<Boolean> NO_AFFINE =
      GROUP.add(
          Option.flag(
              "no-affine",
              "Skip rigid and affine alignment: trust the headers, or the initial affine.",
              UNRECORDED));
  static final Option<Boolean> NO_AUTO_MASK =
      GROUP.add(
          Option.flag(
              "no-auto-mask",
              "Compare all that the images hold, also a skull or a half that only one has, and noise in the air."));
  public static final Option<Path> INITIAL_AFFINE =
      GROUP.add(
          "initial-affine",
          file("FILE"),
          "An affine to start from: ITK's, an .lta, flirt:FILE or greedy:FILE.",
          NOT_IN_PIPELINE);
  static final Option<Resolution> GRID_SPACING =
      GROUP.add(
          "grid-spacing",
          text(
                  "MM|native",
                  "'native' or millimetres above 0, such as 1.5",
                  PreprocessOptions::spacing)
              .writtenBy(
                  chosen ->
                      List.of(
                          chosen instanceof Resolution.Spacing(double mm)
                              ? Double.toString(mm)
                              : "native")),
          "Spacing of the solver's grid in millimetres, or native. Default: from the preset and the anatomy.",
          UNRECORDED);
  static final Option<Long> GRID_POINTS =
      GROUP.add(
          "grid-points",
          longInteger("N", 4096).hinting("it counts all points of the grid"),
          "About how many points the solver's grid has in all. Default: from the preset.",
          UNRECORDED);
  static final Option<Double> SMOOTHING_VOXELS =
      GROUP.add(
          "smoothing",
          number("VOXELS", 0, 10),
          "Gaussian sigma for both images, in voxels of the solver's grid.",
          UNRECORDED);

  private PreprocessOptions() {}

  private static Optional<Resolution> spacing(String text) {
    return text.equalsIgnoreCase("native")
        ? Optional.of(Resolution.NATIVE)
        : number("MM", Double.MIN_VALUE, Double.MAX_VALUE)
            .reader()
            .apply(text)
            .map(Resolution.Spacing::new);
  }
}
