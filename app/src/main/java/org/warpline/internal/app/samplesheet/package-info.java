/**
 * The samples of a cohort, from a samplesheet, a pattern or a BIDS folder, checked before any job.
 */
@NullMarked
package org.warpline.internal.app.samplesheet;

import org.jspecify.annotations.NullMarked;
