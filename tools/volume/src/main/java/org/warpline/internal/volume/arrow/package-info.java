/** Volumes as Arrow IPC files, read and written by region. */
@NullMarked
package org.warpline.internal.volume.arrow;

import org.jspecify.annotations.NullMarked;
