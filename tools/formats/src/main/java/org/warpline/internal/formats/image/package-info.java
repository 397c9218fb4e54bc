/** Image files: every format in, NIfTI out. */
@NullMarked
package org.warpline.internal.formats.image;

import org.jspecify.annotations.NullMarked;
