/** Maps between the fixed and the moving space: as points, as fields on a grid, and as files. */
@NullMarked
package org.warpline.internal.transform;

import org.jspecify.annotations.NullMarked;
