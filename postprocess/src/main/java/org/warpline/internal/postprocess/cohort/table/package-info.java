/** The lists that cohort commands read, and the tables that they write. */
@NullMarked
package org.warpline.internal.postprocess.cohort.table;

import org.jspecify.annotations.NullMarked;
