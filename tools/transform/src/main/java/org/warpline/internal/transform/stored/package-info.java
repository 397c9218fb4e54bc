/** Transforms on disk: results, the files of other tools, and chains of them. */
@NullMarked
package org.warpline.internal.transform.stored;

import org.jspecify.annotations.NullMarked;
