/** The parameters of the pipeline, their checks, and nextflow_schema.json. */
@NullMarked
package org.warpline.internal.app.pipeline.parameters;

import org.jspecify.annotations.NullMarked;
