/** The commands that turn many registrations into a study's results, and the tables they write. */
@NullMarked
package org.warpline.internal.postprocess.cohort;

import org.jspecify.annotations.NullMarked;
