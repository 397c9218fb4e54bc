package org.warpline.internal.postprocess;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Volume;

/**
 * A pair as the user gave it. Labels and the mask may lie on grids of their own.
 *
 * @param fixedName for the report
 */
public record Originals(
    Volume fixed,
    Volume moving,
    @Nullable LabelVolume fixedLabels,
    @Nullable LabelVolume movingLabels,
    @Nullable Volume fixedMask,
    String fixedName,
    String movingName) {}
