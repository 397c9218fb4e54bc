/** warpline-solve on real ranks of MPJ Express. */
@NullMarked
package org.warpline.internal.app.ranks;

import org.jspecify.annotations.NullMarked;
