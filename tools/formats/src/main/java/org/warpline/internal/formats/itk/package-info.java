/** ITK's affine transforms and displacement fields. */
@NullMarked
package org.warpline.internal.formats.itk;

import org.jspecify.annotations.NullMarked;
