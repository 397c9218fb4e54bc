/** NRRD and MetaImage, whose headers are lines of text. */
@NullMarked
package org.warpline.internal.formats.image.text;

import org.jspecify.annotations.NullMarked;
