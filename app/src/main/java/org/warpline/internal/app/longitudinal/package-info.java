/** The step of a longitudinal study that concerns one subject alone. */
@NullMarked
package org.warpline.internal.app.longitudinal;

import org.jspecify.annotations.NullMarked;
