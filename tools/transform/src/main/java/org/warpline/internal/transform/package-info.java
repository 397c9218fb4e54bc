/** Maps of space: composing, inverting, exponentiating and differentiating them. */
@NullMarked
package org.warpline.internal.transform;

import org.jspecify.annotations.NullMarked;
