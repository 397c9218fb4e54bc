/** Generated brain-like images with known labels, for demonstrations and tests. */
@NullMarked
package org.warpline.internal.volume.phantom;

import org.jspecify.annotations.NullMarked;
