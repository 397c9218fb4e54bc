/** The flow of a stationary velocity, and what it does to images and points. */
@NullMarked
package org.warpline.internal.solver.flow;

import org.jspecify.annotations.NullMarked;
