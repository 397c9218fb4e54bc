/** Files of points and surfaces, which are written back in their own format and system. */
@NullMarked
package org.warpline.internal.formats.points;

import org.jspecify.annotations.NullMarked;
