package org.warpline.internal.core.metrics;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the solver reports. Its determinants and folds are those of the maps on the box; in a pair's
 * metrics.json, those of the written warp take their place.
 *
 * @param distance the one that was used; null in a folder from before it could be chosen
 * @param transport mpi, mpj or none; missing in the results of release 1.0.0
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
  /** What all ranks sent, apart from the few numbers of each global sum. */
  public record Sent(long bytes, long messages) {}
}
