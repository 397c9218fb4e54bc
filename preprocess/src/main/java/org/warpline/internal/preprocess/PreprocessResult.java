package org.warpline.internal.preprocess;

import java.util.Map;
import org.warpline.internal.core.Affine;

/**
 * What the stage found, beside the volumes that it stored.
 *
 * @param affine from the fixed world to the moving world, in RAS millimetres
 * @param summary the content of preprocess.json
 */
public record PreprocessResult(Affine affine, Map<String, Object> summary) {}
