/** Generated brain-like images with known labels, for demonstrations and tests. */
@NullMarked
package org.warpline.internal.phantom;

import org.jspecify.annotations.NullMarked;
