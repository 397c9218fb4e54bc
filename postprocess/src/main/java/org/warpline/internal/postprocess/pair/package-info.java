/** Stage 3 for one pair: from the maps to the result folder. */
@NullMarked
package org.warpline.internal.postprocess.pair;

import org.jspecify.annotations.NullMarked;
