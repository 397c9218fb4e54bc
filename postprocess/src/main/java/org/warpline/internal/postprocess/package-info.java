/** Stage 3: from the solver's maps to the files of a result folder. */
@NullMarked
package org.warpline.internal.postprocess;

import org.jspecify.annotations.NullMarked;
