/** Distances between a warped image and the fixed image, all scaled like squared differences. */
@NullMarked
package org.warpline.internal.solver.distance;

import org.jspecify.annotations.NullMarked;
