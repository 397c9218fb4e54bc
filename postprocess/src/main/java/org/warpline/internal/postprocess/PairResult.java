package org.warpline.internal.postprocess;

import java.util.Map;
import org.warpline.internal.transform.WarpPair;

/**
 * What stage 3 hands back beside its files.
 *
 * @param metrics the solver's summary and the measurements, for the caller to add to and write
 * @param registration both warps, which last as long as the scratch and the solver's store
 */
public record PairResult(Map<String, Object> metrics, WarpPair registration) {}
