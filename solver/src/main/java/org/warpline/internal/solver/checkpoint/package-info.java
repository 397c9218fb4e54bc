/** What a solve keeps on disk, so that it can go on after a stop. */
@NullMarked
package org.warpline.internal.solver.checkpoint;

import org.jspecify.annotations.NullMarked;
