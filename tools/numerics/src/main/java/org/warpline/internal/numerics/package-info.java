/** Grids spread over ranks and threads. */
@NullMarked
package org.warpline.internal.numerics;

import org.jspecify.annotations.NullMarked;
