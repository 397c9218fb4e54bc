/** Runs a program on one rank or on many, and ends them all together. */
@NullMarked
package org.warpline.internal.ranks;

import org.jspecify.annotations.NullMarked;
