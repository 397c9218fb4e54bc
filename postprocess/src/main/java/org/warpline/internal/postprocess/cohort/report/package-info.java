/** The cohort's page. It has no script and asks no server for anything. */
@NullMarked
package org.warpline.internal.postprocess.cohort.report;

import org.jspecify.annotations.NullMarked;
