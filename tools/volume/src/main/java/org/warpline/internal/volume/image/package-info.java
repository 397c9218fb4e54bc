/** Image files: every format in, NIfTI out. */
@NullMarked
package org.warpline.internal.volume.image;

import org.jspecify.annotations.NullMarked;
