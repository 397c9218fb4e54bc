/** Fields on a rank's pencil, and how their values move between ranks. */
@NullMarked
package org.warpline.internal.numerics.field;

import org.jspecify.annotations.NullMarked;
