/** A linear model fitted to many measurements at once, with p-values from permutations. */
@NullMarked
package org.warpline.internal.postprocess.cohort.model;

import org.jspecify.annotations.NullMarked;
