/** Volumes as Arrow IPC files, read and written by region. */
@NullMarked
package org.warpline.internal.formats.arrow;

import org.jspecify.annotations.NullMarked;
