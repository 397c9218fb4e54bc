/** An average of the cohort whose shape favours no sample. */
@NullMarked
package org.warpline.internal.postprocess.cohort.template;

import org.jspecify.annotations.NullMarked;
