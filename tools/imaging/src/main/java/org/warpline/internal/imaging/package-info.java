/** Volumes of voxels, and where they are kept. */
@NullMarked
package org.warpline.internal.imaging;

import org.jspecify.annotations.NullMarked;
