/** The Communicator on MPJ Express. */
@NullMarked
package org.warpline.internal.ranks.mpj;

import org.jspecify.annotations.NullMarked;
