/** Locally weighted voting of the samples' labels on the reference. */
@NullMarked
package org.warpline.internal.postprocess.cohort.fusion;

import org.jspecify.annotations.NullMarked;
