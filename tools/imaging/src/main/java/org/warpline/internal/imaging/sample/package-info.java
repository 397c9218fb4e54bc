/** Values of a volume between and beyond its voxels. */
@NullMarked
package org.warpline.internal.imaging.sample;

import org.jspecify.annotations.NullMarked;
