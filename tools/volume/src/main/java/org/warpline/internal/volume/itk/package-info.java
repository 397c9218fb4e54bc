/** ITK's affine transforms and displacement fields. */
@NullMarked
package org.warpline.internal.volume.itk;

import org.jspecify.annotations.NullMarked;
