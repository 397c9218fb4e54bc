/** What the Communicators on MPI and on MPJ Express have in common. */
@NullMarked
package org.warpline.internal.ranks.transport;

import org.jspecify.annotations.NullMarked;
