package org.warpline.internal.postprocess.pair;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.imaging.VolumeStore;

/**
 * What the first two stages found.
 *
 * @param store the solver's velocity, map and inverse map
 * @param affine from fixed to moving points, in RAS millimetres
 */
public record Solution(
    VolumeStore store, Affine affine, PreprocessSummary preprocess, SolverSummary solver) {}
