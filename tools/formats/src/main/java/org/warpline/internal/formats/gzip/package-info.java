/** One gzip stream from pieces that threads compress on their own. */
@NullMarked
package org.warpline.internal.formats.gzip;

import org.jspecify.annotations.NullMarked;
