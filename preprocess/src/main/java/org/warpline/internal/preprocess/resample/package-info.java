/** Anti-aliased resampling, a tile at a time, so that no volume is held whole. */
@NullMarked
package org.warpline.internal.preprocess.resample;

import org.jspecify.annotations.NullMarked;
