/** The records of metrics.json, which the stages also hand to each other. */
@NullMarked
package org.warpline.internal.core.metrics;

import org.jspecify.annotations.NullMarked;
