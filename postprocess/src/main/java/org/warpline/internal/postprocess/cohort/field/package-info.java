/** Fields at the resolution of the cohort's statistics, where any image fits in a small array. */
@NullMarked
package org.warpline.internal.postprocess.cohort.field;

import org.jspecify.annotations.NullMarked;
