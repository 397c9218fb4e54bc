/** Starts the pipeline on the pinned Nextflow. */
@NullMarked
package org.warpline.internal.app.pipeline;

import org.jspecify.annotations.NullMarked;
