/** Values of a volume between and beyond its voxels. */
@NullMarked
package org.warpline.internal.volume.sample;

import org.jspecify.annotations.NullMarked;
