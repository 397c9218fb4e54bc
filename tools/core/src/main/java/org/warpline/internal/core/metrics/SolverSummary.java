package org.warpline.internal.core.metrics;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.JsonObject;

/**
 * What the solver reports. Its determinants and folds are those of the maps on the box; in a pair's
 * metrics.json, those of the written warp take their place.
 *
 * @param distance the one that was used; null in a folder from before it could be chosen
 * @param transport mpi, mpj or none; missing in the results of release 1.0.0
 * @param backedOff null unless the map that was asked for folded beyond repair
 * @param peakFields the most arrays of the finest grid that were in use at once
 * @param seconds of each part, on the rank that spent most on it
 */
public record SolverSummary(
    boolean converged,
    String stopReason,
    int newtonIterations,
    int hessianMatvecs,
    double mismatchRatio,
    @Nullable String distance,
    double beta,
    double detMin,
    double detMax,
    long folds,
    int smoothingRounds,
    @Nullable BackOff backedOff,
    String grid,
    int ranks,
    @Nullable String transport,
    @Nullable String transportLibrary,
    int threads,
    String kernels,
    boolean resumed,
    int peakFields,
    Map<String, Double> seconds,
    Map<String, Long> operations,
    Map<String, Sent> traffic,
    List<Iteration> history) {
  /** What took the place of a map that folded. */
  public enum BackOff {
    STIFFER,
    AFFINE
  }

  /** For a back-off in the last stage. */
  public SolverSummary backedOffTo(BackOff backOff) {
    return JsonObject.of(this).with("backed_off", backOff).as(SolverSummary.class);
  }

  /** What all ranks sent, apart from the few numbers of each global sum. */
  public record Sent(long bytes, long messages) {}
}
