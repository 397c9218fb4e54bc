package org.warpline.internal.postprocess.cohort;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFile;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.cohort.table.Manifest;
import org.warpline.internal.postprocess.cohort.template.Contribution;
import org.warpline.internal.postprocess.cohort.template.Round;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command {@code warpline-postprocess template-update}. */
@Command(
    name = "template-update",
    description = "Averages scans that were registered to a template, in the cohort's mean shape.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  warpline-postprocess template-update --template start.nii.gz --manifest round1.csv \\",
      "      --out template1.nii.gz"
    })
public final class TemplateUpdateCommand implements Runnable {
  @Option(
      names = "--template",
      required = true,
      paramLabel = "IMAGE",
      description = "The image that the scans were registered to.")
  private Path template;

  @Option(
      names = "--manifest",
      required = true,
      paramLabel = "CSV",
      description =
          "A table with the columns sample, image, prep (the folder from warpline-preprocess) and"
              + " solve (that from warpline-solve; leave it empty for an affine round).")
  private Path manifest;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "NIFTI",
      description = "The next template. A .json file beside it says how far it moved.")
  private Path out;

  @Mixin private CommonOptions common = new CommonOptions(ImageReading.GROUP);

  @Override
  public void run() {
    NiftiWriter.requireName(out);
    List<Contribution> contributions = new ArrayList<>();
    Manifest.read(manifest, "image", "prep")
        .entries()
        .forEach(
            (name, row) ->
                contributions.add(
                    new Contribution(
                        name,
                        row.requiredPath("image"),
                        row.requiredPath("prep"),
                        row.path("solve"))));
    if (contributions.isEmpty()) {
      throw Failure.badFile(
          manifest, "lists no registered sample, so there is nothing to average.");
    }
    List<Path> inputs = new ArrayList<>(List.of(template, manifest));
    contributions.forEach(contribution -> inputs.add(contribution.image()));
    Path record = out.resolveSibling(ImageFiles.stem(String.valueOf(out.getFileName())) + ".json");
    try (OutputFile image = OutputFile.open(out, inputs);
        OutputFile json = OutputFile.open(record, inputs);
        Scratch scratch = new Scratch();
        Workers workers = new Workers(common.threads())) {
      Round round =
          new Round(new ImageReading(common.values()), scratch, workers, common.progress());
      Json.write(json.staged(), round.run(template, contributions, image.staged()));
      json.commit();
      image.commit();
    }
    common.progress().update(1, "wrote " + out);
  }
}
