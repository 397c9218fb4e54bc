/** Tricubic interpolation at points that may lie on any rank. */
@NullMarked
package org.warpline.internal.numerics.interpolation;

import org.jspecify.annotations.NullMarked;
