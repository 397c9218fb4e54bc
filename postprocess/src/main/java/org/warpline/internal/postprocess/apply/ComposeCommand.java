package org.warpline.internal.postprocess.apply;

import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.MatrixText;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.registration.Flirt;
import org.warpline.internal.formats.registration.Lta;
import org.warpline.internal.transform.stored.StoredTransform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** warpline compose. */
@Command(
    name = "compose",
    description =
        "Write a chain of transforms, or its inverse, as one ITK warp or as an affine for ITK, FSL, FreeSurfer or Greedy.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  warpline compose --transform template_to_atlas --transform scan_to_template \\",
      "      --out scan_to_atlas.nii.gz",
      "  warpline compose --transform result/affine.txt --reference atlas.nii.gz \\",
      "      --source scan.nii.gz --format flirt --out scan_to_atlas.mat"
    })
public final class ComposeCommand implements Callable<Integer> {
  private enum Format {
    WARP,
    ITK,
    LTA,
    FLIRT,
    GREEDY
  }

  @Mixin private ChainOptions chain = new ChainOptions();

  @Option(
      names = "--source",
      paramLabel = "IMAGE",
      description =
          "For lta and flirt: the image to be resampled. Default: the grid that the transform has.")
  private @Nullable Path source;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The transform to write.")
  private Path out;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "warp, itk, lta, flirt or greedy. Default: by the name, .nii.gz or .nii, .txt or .tfm, .lta, .fsl.")
  private @Nullable Format format;

  @Mixin private CommonOptions common = new CommonOptions(ImageReading.GROUP);

  @Override
  public Integer call() {
    ImageReading images = new ImageReading(common.values());
    Format chosen = format();
    if (source != null && chosen != Format.LTA && chosen != Format.FLIRT) {
      throw Failure.badCall("--source is for the formats lta and flirt");
    }
    StoredTransform transform = chain.open(images);
    try (Workers workers = new Workers(common.threads())) {
      Apply apply = new Apply(transform, chain.reference, images, workers, common.progress());
      if (chosen == Format.WARP) {
        apply.warp(out);
      } else {
        String text = text(chosen, transform, apply);
        apply.write(
            out,
            false,
            Stream.ofNullable(source).toList(),
            (_, staged) -> MatrixText.write(staged, text));
      }
    }
    return 0;
  }

  private Format format() {
    String name = out.toString().toLowerCase(Locale.ROOT);
    if (format == Format.WARP || ImageFiles.isImageName(name)) {
      NiftiWriter.requireName(out);
      if (format != null && format != Format.WARP) {
        throw Failure.badFile(out, "names an image, but an affine is written as text");
      }
      return Format.WARP;
    }
    if (name.endsWith(".h5") || (format == Format.ITK && name.endsWith(".mat"))) {
      throw Failure.badFile(
          out,
          "ITK would expect a binary file under that name. End it in .txt, or in .nii.gz for a warp.");
    }
    if (format != null) {
      return format;
    }
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "txt", "tfm" -> Format.ITK;
      case "lta" -> Format.LTA;
      case "fsl" -> Format.FLIRT;
      default ->
          throw Failure.badFile(
              out, "its name does not tell the format. Give --format itk, lta, flirt or greedy.");
    };
  }

  private String text(Format chosen, StoredTransform transform, Apply apply) {
    Affine map =
        transform
            .affine()
            .orElseThrow(
                () ->
                    Failure.badFile(
                        out,
                        "the chain is not affine, so it needs a warp: end the name in .nii.gz. A result's affine part is its affine.txt."));
    return switch (chosen) {
      case LTA -> Lta.text(map, apply.targetGrid(), sourceGrid(transform));
      case FLIRT -> Flirt.text(map, apply.targetGrid(), sourceGrid(transform));
      case GREEDY -> MatrixText.text(map);
      case ITK, WARP -> ItkAffine.text(map);
    };
  }

  private Grid sourceGrid(StoredTransform transform) {
    if (source != null) {
      return new ImageReading(common.values()).grid(source, common.progress());
    }
    return transform
        .movingGrid()
        .orElseThrow(
            () ->
                Failure.badCall(
                    "FSL and FreeSurfer need the grid of the image to be resampled. Name it with --source."));
  }
}
