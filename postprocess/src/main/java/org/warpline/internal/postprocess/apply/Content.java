package org.warpline.internal.postprocess.apply;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.nifti.NiftiIntent;
import org.warpline.internal.imaging.sample.Interpolation;

/**
 * How an image is resampled, from what its file and the user say that it holds.
 *
 * @param fill null for each volume's own background
 * @param frame that of its vectors or tensors, if they are reoriented
 * @param entries as {@link Reorientation} takes them
 */
record Content(
    Interpolation interpolation,
    @Nullable Float fill,
    @Nullable ComponentFrame frame,
    List<Integer> entries) {

  static Content of(
      ImageHeader header, NiftiIntent intent, ImageOptions asked, Grid target, Progress progress) {
    if (intent.isSymmetricMatrix() || asked.tensors() != null) {
      return tensors(header, intent, asked, target, progress);
    }
    if (asked.vectors()) {
      return vectors(header, asked, target, progress);
    }
    Path file = header.file();
    if (asked.frame() != null) {
      throw Failure.badFile(file, "--frame is for tensors and for --vectors");
    }
    if (header.holdsVectors()) {
      progress.warn(
          file
              + ": its vectors are moved like a series of images, and not reoriented. To reorient them give --vectors.");
    } else if (intent.isOtherwiseOriented()) {
      progress.warn(
          file
              + ": its matrices or quaternions are moved like a series of images, and not reoriented");
    } else if (header.components() == 6 && !intent.isLabels()) {
      progress.warn(
          file + ": its six volumes are moved as a series. If they are tensors, give --tensors.");
    }
    Interpolation usual = intent.isLabels() ? Interpolation.NEAREST : Interpolation.LINEAR;
    Interpolation method = Objects.requireNonNullElse(asked.interpolation(), usual);
    if (intent.isLabels() && (method != usual || asked.scaleByJacobian())) {
      progress.warn(
          file + ": says that it holds labels, and their ids are blended or scaled, as asked");
    }
    boolean fillsWithZero = asked.fill() == null && (intent.isLabels() || asked.scaleByJacobian());
    return new Content(method, fillsWithZero ? Float.valueOf(0) : asked.fill(), null, List.of());
  }

  private static Content tensors(
      ImageHeader header, NiftiIntent intent, ImageOptions asked, Grid target, Progress progress) {
    TensorOrder order = Objects.requireNonNullElse(asked.tensors(), TensorOrder.NIFTI);
    if (asked.vectors() || (intent.isSymmetricMatrix() && order != TensorOrder.NIFTI)) {
      throw Failure.badFile(
          header.file(),
          "holds tensors, so --vectors or another order than its header's cannot apply");
    }
    if (asked.interpolation() == Interpolation.CUBIC) {
      throw Failure.badFile(
          header.file(),
          "holds tensors, which cubic interpolation can make negative. Use linear or nearest.");
    }
    if (asked.frame() == null && order == TensorOrder.NIFTI) {
      warnOfFrame(header, target, progress);
    }
    return reoriented(header, 6, asked, order.frame, order.entries);
  }

  private static Content vectors(
      ImageHeader header, ImageOptions asked, Grid target, Progress progress) {
    ComponentFrame stated =
        switch (header.volume().field()) {
          case ImageHeader.LPS_VECTORS -> ComponentFrame.LPS;
          case ImageHeader.RAS_VECTORS -> ComponentFrame.RAS;
          default -> ComponentFrame.VOXEL;
        };
    if (asked.frame() == null && stated == ComponentFrame.VOXEL) {
      warnOfFrame(header, target, progress);
    }
    return reoriented(header, 3, asked, stated, List.of());
  }

  private static Content reoriented(
      ImageHeader header,
      int components,
      ImageOptions asked,
      ComponentFrame usual,
      List<Integer> entries) {
    String kind = entries.isEmpty() ? "vectors" : "tensors";
    if (header.components() != components) {
      throw Failure.badFile(
          header.file(),
          "has " + header.components() + " values per voxel, and " + kind + " have " + components);
    }
    if (asked.fill() != null || asked.scaleByJacobian()) {
      throw Failure.badFile(
          header.file(), "holds " + kind + ": leave out --background and --scale-by-jacobian");
    }
    return new Content(
        Objects.requireNonNullElse(asked.interpolation(), Interpolation.LINEAR),
        0f,
        Objects.requireNonNullElse(asked.frame(), usual),
        entries);
  }

  /** No header tells the frame. On grids along RAS the voxel's and the world's are the same. */
  private static void warnOfFrame(ImageHeader header, Grid target, Progress progress) {
    boolean alongRas =
        Stream.of(header.grid(), target)
            .map(ComponentFrame.VOXEL::axes)
            .allMatch(axes -> Rotations.angleRadians(axes) < 1e-3);
    if (!alongRas) {
      progress.warn(
          header.file()
              + ": its components are taken to lie along the image's own axes."
              + " Give --frame voxel, or ras, lps or fsl.");
    }
  }
}
