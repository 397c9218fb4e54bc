/** Pages that open offline, and the pictures and charts in them. */
@NullMarked
package org.warpline.internal.postprocess.report;

import org.jspecify.annotations.NullMarked;
