/** What is measured on a registered pair: similarity, overlap, and maps of the deformation. */
@NullMarked
package org.warpline.internal.postprocess.measure;

import org.jspecify.annotations.NullMarked;
