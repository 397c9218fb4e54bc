/** TIFF stacks, as microscopes, ImageJ and tifffile write them: one file, or a folder of slices. */
@NullMarked
package org.warpline.internal.formats.image.tiff;

import org.jspecify.annotations.NullMarked;
