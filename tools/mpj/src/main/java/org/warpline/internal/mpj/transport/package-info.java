/** The Communicator on MPJ Express. */
@NullMarked
package org.warpline.internal.mpj.transport;

import org.jspecify.annotations.NullMarked;
