package org.warpline.internal.app;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.phantom.Phantoms;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** warpline phantoms. */
@Command(
    name = "phantoms",
    description = {
      "Generate a study of labelled, brain-like images to try things on.",
      "Every second brain is a patient, whose left thalamus has 15%% less volume."
    },
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  warpline phantoms --out study --count 10 --wrong-anatomy")
final class PhantomsCommand implements Callable<Integer> {
  private static final int MOST_BRAINS = 100_000;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the images, their labels, a reference and samples.csv.")
  private Path out;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Voxels along each axis. Default: ${DEFAULT-VALUE}.")
  private int size = 64;

  @Option(names = "--count", paramLabel = "N", description = "Brains. Default: ${DEFAULT-VALUE}.")
  private int count = 8;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same bytes. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(names = "--wrong-anatomy", description = "Add a scan of a knee, for QC to find.")
  private boolean wrongAnatomy;

  @Mixin private CommonOptions common = new CommonOptions();

  @Override
  public Integer call() {
    requireWithin("--size", size, 16, 2048);
    requireWithin("--count", count, 1, MOST_BRAINS);
    Phantoms.Request study = new Phantoms.Request(size, count, seed, wrongAnatomy);
    try (OutputFolder folder = OutputFolder.open(out, namesToReplace(study), List.of());
        Workers workers = new Workers(common.threads())) {
      Phantoms.write(folder.staging(), study, workers, common.progress());
      folder.commit();
    }
    common.progress().update(1, "wrote " + out.resolve(Phantoms.SAMPLESHEET));
    return 0;
  }

  /** An earlier generated study goes whole. Real scans may have the same names, and must stay. */
  private List<String> namesToReplace(Phantoms.Request study) {
    Path recipe = out.resolve(Phantoms.RECIPE);
    int earlierScans = 0;
    List<String> generated = List.of();
    if (Files.exists(recipe)) {
      earlierScans = Math.min(MOST_BRAINS + 1, (int) JsonObject.read(recipe).number("scans"));
      generated = Phantoms.fileNames(earlierScans);
    }
    Set<String> taken = new TreeSet<>(Phantoms.fileNames(study.scans()));
    generated.forEach(taken::remove);
    for (String name : taken) {
      if (Files.exists(out.resolve(name))) {
        throw Failure.badFile(
            out.resolve(name), "is no phantom and would be overwritten. Use another --out.");
      }
    }
    return Phantoms.fileNames(Math.max(earlierScans, study.scans()));
  }

  private static void requireWithin(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw Failure.badCall(option + " must be from " + least + " to " + most + ", not " + value);
    }
  }
}
