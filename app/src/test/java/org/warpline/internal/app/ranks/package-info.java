/** warpline-solve on real ranks. */
@NullMarked
package org.warpline.internal.app.ranks;

import org.jspecify.annotations.NullMarked;
