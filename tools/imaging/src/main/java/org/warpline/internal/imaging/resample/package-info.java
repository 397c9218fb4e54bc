/** Anti-aliased resampling, a tile at a time, so that no volume is held whole. */
@NullMarked
package org.warpline.internal.imaging.resample;

import org.jspecify.annotations.NullMarked;
