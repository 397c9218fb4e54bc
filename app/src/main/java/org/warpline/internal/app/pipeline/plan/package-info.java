/**
 * The pipeline's first step: it checks a cohort, and decides every task's options and resources.
 */
@NullMarked
package org.warpline.internal.app.pipeline.plan;

import org.jspecify.annotations.NullMarked;
