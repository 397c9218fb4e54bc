/** Stage 1: two images become two normalised, aligned, periodic arrays on one box. */
@NullMarked
package org.warpline.internal.preprocess;

import org.jspecify.annotations.NullMarked;
