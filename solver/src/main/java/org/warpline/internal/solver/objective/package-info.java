/** The objective J(v), its gradient and its Hessian. */
@NullMarked
package org.warpline.internal.solver.objective;

import org.jspecify.annotations.NullMarked;
