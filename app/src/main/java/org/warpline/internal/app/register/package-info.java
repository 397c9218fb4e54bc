/** The three stages for one pair, chained in one process. */
@NullMarked
package org.warpline.internal.app.register;

import org.jspecify.annotations.NullMarked;
