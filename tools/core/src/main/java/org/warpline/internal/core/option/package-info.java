/** An option is defined once; its flag, checks, pipeline parameter and record follow from that. */
@NullMarked
package org.warpline.internal.core.option;

import org.jspecify.annotations.NullMarked;
