/** NIfTI and its ancestor Analyze: the one format that Warpline also writes. */
@NullMarked
package org.warpline.internal.formats.image.nifti;

import org.jspecify.annotations.NullMarked;
