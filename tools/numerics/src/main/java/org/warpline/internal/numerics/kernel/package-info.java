/** The inner loops, once with the Vector API and once without. */
@NullMarked
package org.warpline.internal.numerics.kernel;

import org.jspecify.annotations.NullMarked;
