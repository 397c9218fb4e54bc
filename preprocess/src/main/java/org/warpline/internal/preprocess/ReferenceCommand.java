package org.warpline.internal.preprocess;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Scratch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** warpline-preprocess reference. */
@Command(
    name = "reference",
    description = "Prepare a fixed image once, for --prepared-reference.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  warpline-preprocess reference --fixed atlas.nii.gz --out atlas_prepared")
final class ReferenceCommand implements Callable<Integer> {
  @Mixin private StageOptions stage = new StageOptions(PairFiles.FIXED_GROUP);

  @Override
  public Integer call() {
    if (!stage.common.values().has(PairFiles.FIXED.channels())) {
      throw Failure.badCall("--fixed is missing: name the image to prepare");
    }
    PreprocessSettings settings = stage.settings();
    Progress progress = stage.common.progress();
    int channels = stage.common.values().get(PairFiles.FIXED.channels()).size();
    List<String> files = new ArrayList<>(StoredOriginals.files(channels));
    files.addAll(Reference.FILES);
    try (OutputFolder out = stage.open(files, List.of());
        Scratch scratch = new Scratch(out.scratch());
        Workers workers = new Workers(stage.common.threads())) {

      Subject fixed = stage.files().read(PairFiles.FIXED, scratch, workers, progress.part(0, 0.4));
      progress.update(0.4, "normalising the image");
      Reference.prepare(
              new Side(fixed, settings, scratch, workers),
              settings,
              new ArrowStore(out.staging()),
              workers)
          .save(out.staging(), settings, stage.files().byRole());
      if (settings.sameSubject()) {
        StoredOriginals.save(fixed, new ArrowStore(out.staging()));
      }
      out.commit();
      progress.update(1, "prepared " + out.folder());
    }
    return 0;
  }
}
