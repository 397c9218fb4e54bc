package org.warpline.internal.core.metrics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;

/**
 * A pair's metrics.json, but for its {@link Provenance}. docs/analysis.md defines the figures.
 *
 * @param solver null unless the model is deformable
 * @param inverse null unless an output needed the inverse warp
 * @param diceMean NaN unless both images have labels
 * @param roundTripMmMean null unless inverse_error was written
 */
public record Metrics(
    @Json.Inline Verdict verdict,
    @Json.Inline @Nullable SolverSummary solver,
    @Json.Inline Forward warp,
    @Json.Inline Match match,
    double affineScale,
    List<Double> affineStretches,
    @Json.Inline Geometry geometry,
    @Json.Inline @Nullable Inverse inverse,
    double diceMean,
    @Nullable Double roundTripMmMean,
    PreprocessSummary preprocess) {
  /** The Jacobian of the warp as it is written, and the step to which that is rounded. */
  public record Forward(
      float detMin,
      float detMax,
      long folds,
      long repairedVoxels,
      float detMinAnatomy,
      float detMaxAnatomy,
      double logDetSd,
      double warpStepMm) {}

  /** How alike the images are: before is with the affine map alone. */
  public record Match(
      double correlationBefore,
      double correlationAfter,
      double nmiBefore,
      double nmiAfter,
      double residualGain) {}

  /** What applying a result needs beside its warps. */
  public record Geometry(Affine affineRas, Grid fixedGrid, Grid movingGrid) {}

  /** The Jacobian of the inverse warp, and at how many points it was not found, if counted. */
  public record Inverse(
      float inverseDetMin,
      long inverseFolds,
      long inverseRepairedVoxels,
      @Nullable Long inverseMisses) {}
}
