/** Stage 2: from two periodic arrays to a velocity, its map and the inverse. */
@NullMarked
package org.warpline.internal.solver;

import org.jspecify.annotations.NullMarked;
