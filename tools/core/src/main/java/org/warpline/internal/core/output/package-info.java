/** Files and folders that appear whole or not at all. */
@NullMarked
package org.warpline.internal.core.output;

import org.jspecify.annotations.NullMarked;
