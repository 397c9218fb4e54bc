/** Images and labels seen through a displacement. */
@NullMarked
package org.warpline.internal.transform.resample;

import org.jspecify.annotations.NullMarked;
