/** How alike two images are. */
@NullMarked
package org.warpline.internal.imaging.statistics;

import org.jspecify.annotations.NullMarked;
