package org.warpline.internal.postprocess.pair;

import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.transform.WarpPair;

/**
 * What stage 3 hands back beside its files.
 *
 * @param registration both warps, which last as long as the scratch and the solver's store
 */
public record PairResult(Metrics metrics, WarpPair registration) {}
