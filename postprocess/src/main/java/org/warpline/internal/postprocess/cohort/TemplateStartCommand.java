package org.warpline.internal.postprocess.cohort;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFile;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.cohort.table.Manifest;
import org.warpline.internal.postprocess.cohort.template.FirstAverage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command {@code warpline-postprocess template-start}. */
@Command(
    name = "template-start",
    description = "Makes the first average of a cohort, from which a template is refined.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  warpline-postprocess template-start --manifest samples.csv --out start.nii.gz")
public final class TemplateStartCommand implements Runnable {
  @Option(
      names = "--manifest",
      required = true,
      paramLabel = "CSV",
      description = "A table with the columns sample and image.")
  private Path manifest;

  @Option(names = "--out", required = true, paramLabel = "NIFTI", description = "The average.")
  private Path out;

  @Mixin private CommonOptions common = new CommonOptions(ImageReading.GROUP);

  @Override
  public void run() {
    NiftiWriter.requireName(out);
    List<Path> images =
        Manifest.read(manifest, "image").entries().values().stream()
            .map(entry -> entry.requiredPath("image"))
            .toList();
    List<Path> inputs = new ArrayList<>(images);
    inputs.add(manifest);
    try (OutputFile file = OutputFile.open(out, inputs);
        Scratch scratch = new Scratch();
        Workers workers = new Workers(common.threads())) {
      FirstAverage.write(
          images,
          new ImageReading(common.values()),
          file.staged(),
          scratch,
          workers,
          common.progress());
      file.commit();
    }
    common.progress().update(1, "wrote " + out);
  }
}
