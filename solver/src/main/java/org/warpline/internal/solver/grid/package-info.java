/** One grid on the periodic box, its operators and its files. */
@NullMarked
package org.warpline.internal.solver.grid;

import org.jspecify.annotations.NullMarked;
