/** The kernels under JMH, each beside its plain twin. */
@NullMarked
package org.warpline.internal.bench;

import org.jspecify.annotations.NullMarked;
