package org.warpline.internal.core.metrics;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Json;

/**
 * One point that the optimiser has left or ended on.
 *
 * @param run counts the optimiser's runs, each on one grid and with one beta
 * @param hessianMatvecs so far, over all runs
 * @param mismatchRatio the distance, as a fraction of the run's first
 * @param gradientRatio likewise the gradient's norm; null where the run ended without needing it
 */
public record Iteration(
    @Json.Key("stage") int run,
    String grid,
    double beta,
    int iteration,
    int hessianMatvecs,
    double objective,
    double mismatchRatio,
    @Nullable Double gradientRatio) {}
