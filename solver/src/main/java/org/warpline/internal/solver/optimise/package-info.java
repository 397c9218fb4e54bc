/** Optimisers. They see vectors and an objective, never a grid or a rank. */
@NullMarked
package org.warpline.internal.solver.optimise;

import org.jspecify.annotations.NullMarked;
