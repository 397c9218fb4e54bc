package org.warpline.internal.postprocess.apply;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.transform.stored.StoredTransform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** warpline apply. */
@Command(
    name = "apply",
    description = "Take an image, labels or points from moving to fixed space, or back.",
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
  private static final String INVERTED = "inverse:";

  @Option(
      names = "--transform",
      required = true,
      paramLabel = "PATH",
      description =
          "A result folder, an ITK warp or an ITK affine. Repeat it for a chain, from the fixed"
              + " to the moving side, as for ANTs and Greedy. inverse:PATH inverts one link.")
  private List<String> transforms = new ArrayList<>();

  @Option(
      names = "--input",
      required = true,
      paramLabel = "FILE",
      description = "A 3D or 4D image, or a .csv with the columns x,y,z in RAS millimetres.")
  private Path input;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The result: .nii.gz or .nii for an image, .csv or .tsv for points.")
  private Path out;

  @Option(names = "--inverse", description = "From fixed to moving space.")
  private boolean inverse;

  @Option(names = "--labels", description = "The image holds labels: keep every id exactly.")
  private boolean labels;

  @Option(
      names = "--interpolation",
      paramLabel = "METHOD",
      description = "For images: nearest, linear or cubic. Default: linear.")
  private @Nullable Interpolation interpolation;

  @Option(
      names = "--background",
      paramLabel = "VALUE",
      description =
          "For images: the value beyond their edge and in place of NaN."
              + " Default: their own background.")
  private @Nullable Float background;

  @Option(
      names = "--reference",
      paramLabel = "IMAGE",
      description = "Resample onto this image's grid. Default: the grid that the transform has.")
  private @Nullable Path reference;

  @Option(
      names = "--input-encoding",
      paramLabel = "NAME",
      description = "For points that are not in Unicode: the code page. Default: windows-1252.")
  private @Nullable Charset codePage;

  @Mixin private CommonOptions common = new CommonOptions();

  @Override
  public Integer call() {
    boolean isTable = input.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(csv|tsv|txt)");
    refuseWhatHasNoEffect(isTable);
    StoredTransform chain =
        StoredTransform.chain(transforms.stream().map(ApplyCommand::link).toList());
    try (Workers workers = new Workers(common.threads())) {
      Apply apply =
          new Apply(inverse ? chain.inverted() : chain, reference, workers, common.progress());
      if (isTable) {
        apply.points(input, out, codePage);
      } else if (labels) {
        apply.labels(input, out);
      } else {
        apply.image(
            input,
            out,
            Objects.requireNonNullElse(interpolation, Interpolation.LINEAR),
            background);
      }
    }
    return 0;
  }

  private void refuseWhatHasNoEffect(boolean isTable) {
    if (isTable && (labels || interpolation != null || background != null || reference != null)) {
      throw Failure.badFile(
          input,
          "holds points, and --labels, --interpolation, --background and --reference are for images");
    }
    if (!isTable && codePage != null) {
      throw Failure.badFile(input, "is not named as a table, and --input-encoding is for points");
    }
    boolean blends = interpolation != null && interpolation != Interpolation.NEAREST;
    if (labels && (blends || background != null)) {
      throw Failure.badCall(
          "--labels takes the nearest label and fills with 0: leave out --interpolation and"
              + " --background");
    }
  }

  private static StoredTransform link(String text) {
    boolean inverted = text.startsWith(INVERTED) && !Files.exists(Path.of(text));
    return inverted
        ? StoredTransform.open(Path.of(text.substring(INVERTED.length()))).inverted()
        : StoredTransform.open(Path.of(text));
  }
}
