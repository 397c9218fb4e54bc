/** Carries images, labels and points through a finished registration. */
@NullMarked
package org.warpline.internal.postprocess.apply;

import org.jspecify.annotations.NullMarked;
