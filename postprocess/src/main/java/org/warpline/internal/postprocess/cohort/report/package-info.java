/** The cohort's page. It asks no server for anything. */
@NullMarked
package org.warpline.internal.postprocess.cohort.report;

import org.jspecify.annotations.NullMarked;
