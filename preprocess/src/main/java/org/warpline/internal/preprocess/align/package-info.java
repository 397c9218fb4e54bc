/** Rigid and affine alignment by normalised mutual information. */
@NullMarked
package org.warpline.internal.preprocess.align;

import org.jspecify.annotations.NullMarked;
