/** The way from coarse grids and a large beta to the final ones. */
@NullMarked
package org.warpline.internal.solver.multilevel;

import org.jspecify.annotations.NullMarked;
