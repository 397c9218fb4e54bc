package org.warpline.internal.postprocess.cohort;

import static org.warpline.internal.core.option.ValueType.integer;
import static org.warpline.internal.core.option.ValueType.longInteger;
import static org.warpline.internal.core.option.ValueType.number;
import static org.warpline.internal.core.option.ValueType.text;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.ValueType;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.postprocess.cohort.model.Permutations;
import org.warpline.internal.postprocess.cohort.study.StudySettings;

/** The options of the cohort's statistics. */
public final class StudyOptions {
  public static final OptionGroup GROUP = new OptionGroup("Statistics");

  public static final Option<List<String>> COVARIATES =
      GROUP.add(
          "covariates",
          text("COLUMN").list(),
          "The columns to adjust for, such as age,sex, or none. Default: all further columns.");
  private static final Option<Integer> PERMUTATIONS =
      GROUP.add(
          Option.of(
                  "permutations",
                  integer("N", 1, 1_000_000),
                  "Permutations behind the family-wise p-values.")
              .orElse(1000));
  private static final Option<Long> SEED =
      GROUP.add(
          Option.of("seed", longInteger("N", Long.MIN_VALUE), "Seed of the permutations.")
              .orElse(1L));
  private static final Option<Double> SMOOTHING_MM =
      GROUP.add(
          "smoothing-mm",
          number("FWHM", 0, Double.POSITIVE_INFINITY),
          "Full width at half maximum of the smoothing before the model. Default: by size, 8 mm for a human brain.");
  private static final Option<Boolean> WITH_AFFINE =
      GROUP.add(
          Option.flag(
              "with-affine",
              "Compare absolute volumes, not volumes relative to the whole anatomy."));
  private static final Option<Boolean> KEEP_FLAGGED =
      GROUP.add(
          Option.flag(
              "keep-flagged",
              "Let flagged samples into the maps, the model and the label fusion."));

  public static final Option<Path> LABEL_NAMES =
      GROUP.add(
          "label-names",
          ValueType.file("TABLE"),
          "Names for the labels in all tables and reports: a FreeSurfer or ITK-SNAP list, a BIDS dseg.tsv, or a CSV file.");

  private StudyOptions() {}

  public static StudySettings settings(OptionValues given) {
    return new StudySettings(
        new Permutations(given.get(PERMUTATIONS), given.get(SEED)),
        given.find(SMOOTHING_MM).map(OptionalDouble::of).orElse(OptionalDouble.empty()),
        given.get(WITH_AFFINE),
        given.get(KEEP_FLAGGED),
        given.find(LABEL_NAMES).map(LabelNames::read).orElse(LabelNames.NONE));
  }
}
