/** Distributed Fourier transforms, and the operators that are diagonal in them. */
@NullMarked
package org.warpline.internal.numerics.fourier;

import org.jspecify.annotations.NullMarked;
