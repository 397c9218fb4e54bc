/** Which registrations stand out from their cohort, and why. */
@NullMarked
package org.warpline.internal.postprocess.cohort.quality;

import org.jspecify.annotations.NullMarked;
