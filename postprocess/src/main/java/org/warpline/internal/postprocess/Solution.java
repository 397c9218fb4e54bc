package org.warpline.internal.postprocess;

import java.util.Map;
import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.VolumeStore;

/**
 * What the first two stages found.
 *
 * @param store the solver's velocity, map and inverse map
 * @param affine from fixed to moving points, in RAS millimetres
 * @param summary the solver's part of metrics.json
 */
public record Solution(VolumeStore store, Affine affine, Map<String, Object> summary) {}
