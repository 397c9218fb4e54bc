/** The map of a velocity and its inverse, free of folds. */
@NullMarked
package org.warpline.internal.solver.map;

import org.jspecify.annotations.NullMarked;
