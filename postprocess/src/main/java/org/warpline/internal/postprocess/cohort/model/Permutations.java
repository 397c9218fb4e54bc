package org.warpline.internal.postprocess.cohort.model;

/** How many times to shuffle a regressor, and from which seed. */
public record Permutations(int count, long seed) {}
