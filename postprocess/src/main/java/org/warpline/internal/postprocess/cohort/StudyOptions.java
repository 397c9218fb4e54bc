package org.warpline.internal.postprocess.cohort;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.postprocess.cohort.model.Permutations;
import org.warpline.internal.postprocess.cohort.study.StudySettings;
import picocli.CommandLine.Option;

/** The options of the cohort's statistics. */
public final class StudyOptions {
  private static final int MOST_PERMUTATIONS = 1_000_000;

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "COLUMN",
      description = "The columns to adjust for, or 'none'. Default: all further columns.")
  private @Nullable List<String> covariates;

  @Option(
      names = "--permutations",
      paramLabel = "N",
      description = "Shuffles behind the family-wise p-values. Default: 1000.")
  private int permutations = 1000;

  @Option(names = "--seed", paramLabel = "N", description = "Seed of the shuffles. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--smoothing-mm",
      paramLabel = "FWHM",
      description = "Smoothing before the model. Default: by size, 8 mm for a human brain.")
  private @Nullable Double smoothingMm;

  @Option(
      names = "--with-affine",
      description = "Compare absolute volumes. Default: volumes relative to the whole anatomy.")
  private boolean withAffine;

  @Option(
      names = "--keep-flagged",
      description = "Let flagged samples into the maps, the model and the label fusion.")
  private boolean keepFlagged;

  /** The checked settings. */
  public StudySettings settings() {
    if (permutations < 1 || permutations > MOST_PERMUTATIONS) {
      throw Failure.badCall("--permutations must be from 1 to " + MOST_PERMUTATIONS + ".");
    }
    if (smoothingMm != null && !(smoothingMm >= 0 && Double.isFinite(smoothingMm))) {
      throw Failure.badCall("--smoothing-mm must be 0 or more.");
    }
    return new StudySettings(
        new Permutations(permutations, seed),
        smoothingMm == null ? OptionalDouble.empty() : OptionalDouble.of(smoothingMm),
        withAffine,
        keepFlagged);
  }

  /** The covariates that the user named; null if none were. */
  public @Nullable List<String> covariates() {
    return covariates;
  }
}
