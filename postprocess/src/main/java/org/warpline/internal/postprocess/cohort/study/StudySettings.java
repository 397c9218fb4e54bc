package org.warpline.internal.postprocess.cohort.study;

import java.util.OptionalDouble;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.postprocess.cohort.model.Permutations;

/**
 * How a cohort is analysed.
 *
 * @param smoothingMm full width at half maximum; if absent, it follows the size of the anatomy
 * @param withAffine compare absolute sizes, not sizes relative to the whole anatomy
 * @param keepFlagged let flagged samples into the maps, the model and the vote
 */
public record StudySettings(
    Permutations permutations,
    OptionalDouble smoothingMm,
    boolean withAffine,
    boolean keepFlagged,
    LabelNames names) {}
