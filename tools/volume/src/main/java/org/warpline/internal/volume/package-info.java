/** Geometry, and volumes that are read and written by region. */
@NullMarked
package org.warpline.internal.volume;

import org.jspecify.annotations.NullMarked;
