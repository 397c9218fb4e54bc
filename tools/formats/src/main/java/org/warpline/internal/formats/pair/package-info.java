/** The files of a pair: their options, and the one way to read them. */
@NullMarked
package org.warpline.internal.formats.pair;

import org.jspecify.annotations.NullMarked;
