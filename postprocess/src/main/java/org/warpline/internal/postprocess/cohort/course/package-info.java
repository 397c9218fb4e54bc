/** One subject over time: its visits, and the rates at which its volumes change. */
@NullMarked
package org.warpline.internal.postprocess.cohort.course;

import org.jspecify.annotations.NullMarked;
