/** How the solver scales with ranks: measured on this machine, and modelled beyond it. */
@NullMarked
package org.warpline.internal.bench.scaling;

import org.jspecify.annotations.NullMarked;
