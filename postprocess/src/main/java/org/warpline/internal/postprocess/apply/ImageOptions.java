package org.warpline.internal.postprocess.apply;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.imaging.sample.Interpolation;

/**
 * What the user says of an image. Whatever is null follows from its file.
 *
 * @param fill the value where the image does not reach or is NaN
 * @param vectors whether to reorient its three components as a vector
 */
record ImageOptions(
    @Nullable Interpolation interpolation,
    @Nullable Float fill,
    boolean vectors,
    @Nullable TensorOrder tensors,
    @Nullable ComponentFrame frame,
    boolean scaleByJacobian) {}
