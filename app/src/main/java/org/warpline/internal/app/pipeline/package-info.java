/** The Java side of the Nextflow pipeline: starting it, and planning a cohort for it. */
@NullMarked
package org.warpline.internal.app.pipeline;

import org.jspecify.annotations.NullMarked;
