/** The Communicator on the site's own MPI library, through the Foreign Function API. */
@NullMarked
package org.warpline.internal.ranks.mpi;

import org.jspecify.annotations.NullMarked;
