package org.warpline.internal.app.pipeline;

/**
 * The sizes that a cohort's jobs follow from. They are those of its largest images, since all jobs
 * of an array must ask for the same.
 *
 * @param boxPoints of the solver's grid
 * @param solveBytes of the solver's heap, summed over its ranks
 */
record Workload(
    int samples, long fixedVoxels, long movingVoxels, long boxPoints, long solveBytes) {}
