/** The transport equations of the paper, and the scheme that solves them. */
@NullMarked
package org.warpline.internal.solver.transport;

import org.jspecify.annotations.NullMarked;
