/** The analysis of a registered cohort: quality, regional volumes and morphometry. */
@NullMarked
package org.warpline.internal.postprocess.cohort.study;

import org.jspecify.annotations.NullMarked;
