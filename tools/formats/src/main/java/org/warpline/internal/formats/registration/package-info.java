/** The transforms of other tools than ITK, and which reader a transform needs. */
@NullMarked
package org.warpline.internal.formats.registration;

import org.jspecify.annotations.NullMarked;
