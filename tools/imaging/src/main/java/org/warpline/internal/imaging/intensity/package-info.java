/** What an image's values say: its background, its range, and where its anatomy is. */
@NullMarked
package org.warpline.internal.imaging.intensity;

import org.jspecify.annotations.NullMarked;
