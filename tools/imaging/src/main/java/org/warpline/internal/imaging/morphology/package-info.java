/** Sets of voxels: their distances, dilations and connected parts. */
@NullMarked
package org.warpline.internal.imaging.morphology;

import org.jspecify.annotations.NullMarked;
