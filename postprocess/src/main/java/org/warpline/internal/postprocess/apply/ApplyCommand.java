package org.warpline.internal.postprocess.apply;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.points.Coordinates;
import org.warpline.internal.formats.points.PointFile;
import org.warpline.internal.imaging.sample.Interpolation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** warpline apply. */
@Command(
    name = "apply",
    description = "Take an image, labels, points or a surface from moving to fixed space, or back.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  warpline apply --transform result --input flair.nii.gz --out in_atlas.nii.gz",
      "  warpline apply --transform result --inverse --labels --input regions.nii.gz \\",
      "      --out regions_in_scan.nii.gz",
      "  warpline apply --transform 1Warp.nii.gz --transform 0GenericAffine.mat \\",
      "      --input points.csv --out points_in_atlas.csv"
    })
public final class ApplyCommand implements Callable<Integer> {
  @Mixin private ChainOptions chain = new ChainOptions();

  @Option(
      names = "--input",
      required = true,
      paramLabel = "FILE",
      description =
          "A 3D or 4D image, a .csv with the columns x,y,z, Slicer's .mrk.json or .fcsv, or a surface of GIFTI or FreeSurfer.")
  private Path input;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description =
          "The result: .nii.gz or .nii for an image. Points and surfaces keep their format.")
  private Path out;

  @Option(names = "--labels", description = "The image holds labels: keep every id exactly.")
  private boolean labels;

  @Option(
      names = "--interpolation",
      paramLabel = "METHOD",
      description =
          "For images: nearest, linear or cubic. Default: linear, or nearest if the header says labels.")
  private @Nullable Interpolation interpolation;

  @Option(
      names = "--background",
      paramLabel = "VALUE",
      description =
          "For images: the value beyond their edge and in place of NaN. Default: their own background.")
  private @Nullable Float background;

  @Option(
      names = "--scale-by-jacobian",
      description = "Multiply by the change of volume, so that a tissue map keeps its total.")
  private boolean scaleByJacobian;

  @Option(
      names = "--vectors",
      description = "The image holds vectors: reorient them with the anatomy.")
  private boolean vectors;

  @Option(
      names = "--tensors",
      paramLabel = "ORDER",
      description =
          "Six volumes are tensors in the order of nifti, fsl or mrtrix: reorient them. Not needed if the header says tensors.")
  private @Nullable TensorOrder tensors;

  @Option(
      names = "--frame",
      paramLabel = "AXES",
      description =
          "The axes of vectors and tensors: voxel, ras, lps or fsl. Default: as their format has them.")
  private @Nullable ComponentFrame frame;

  @Option(
      names = "--coordinates",
      paramLabel = "SYSTEM",
      description =
          "For points whose file does not state it: ras, lps, or FreeSurfer's tkr. Default for a table: ras.")
  private @Nullable Coordinates coordinates;

  @Option(
      names = "--input-encoding",
      paramLabel = "NAME",
      description = "For a table that is not in Unicode: the code page. Default: windows-1252.")
  private @Nullable Charset codePage;

  @Mixin private CommonOptions common = new CommonOptions(ImageReading.GROUP);

  @Override
  public Integer call() {
    ImageReading images = new ImageReading(common.values());
    boolean isPoints = PointFile.isOne(input);
    refuseWhatHasNoEffect(isPoints);
    try (Workers workers = new Workers(common.threads())) {
      Apply apply =
          new Apply(chain.open(images), chain.reference, images, workers, common.progress());
      if (isPoints) {
        apply.points(input, out, coordinates, codePage);
      } else if (labels) {
        apply.labels(input, out);
      } else {
        apply.image(
            input,
            out,
            new ImageOptions(interpolation, background, vectors, tensors, frame, scaleByJacobian));
      }
    }
    return 0;
  }

  private void refuseWhatHasNoEffect(boolean isPoints) {
    boolean changesValues = scaleByJacobian || vectors || tensors != null || frame != null;
    boolean resamples =
        labels || interpolation != null || background != null || chain.reference != null;
    if (isPoints && (resamples || changesValues)) {
      throw Failure.badFile(
          input,
          "holds points, and --labels, --interpolation, --background, --reference,"
              + " --scale-by-jacobian, --vectors, --tensors and --frame are for images");
    }
    if (!isPoints && (codePage != null || coordinates != null)) {
      throw Failure.badFile(
          input, "is not named as a table, and --input-encoding and --coordinates are for points");
    }
    boolean blends = interpolation != null && interpolation != Interpolation.NEAREST;
    if (labels && (blends || background != null || changesValues)) {
      throw Failure.badCall(
          "--labels takes the nearest label and fills with 0: leave out --interpolation,"
              + " --background and the options that scale or reorient values");
    }
  }
}
