/**
 * What one registration hands to the cohort: a few megabytes, made where the sample is processed.
 */
@NullMarked
package org.warpline.internal.postprocess.cohort.summary;

import org.jspecify.annotations.NullMarked;
