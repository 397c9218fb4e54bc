package org.warpline.internal.app;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
  private static final int MAX_BRAINS = 100_000;
  private static final int MAX_VISITS = 20;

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

  @Option(
      names = "--visits",
      paramLabel = "N",
      description =
          "Scans of each brain, about a year apart, for --longitudinal. Default: ${DEFAULT-VALUE}.")
  private int visits = 1;

  @Option(
      names = "--loss",
      paramLabel = "PERCENT",
      description = "With --visits, what a patient's left thalamus loses in a year. Default: 2.")
  private @Nullable Double lossPercent;

  @Mixin private CommonOptions common = new CommonOptions();

  @Override
  public Integer call() {
    requireWithin("--size", size, 16, 2048);
    requireWithin("--count", count, 1, MAX_BRAINS);
    requireWithin("--visits", visits, 1, MAX_VISITS);
    if (lossPercent != null && (visits == 1 || !(lossPercent >= 0 && lossPercent <= 50))) {
      throw Failure.badCall("--loss must be from 0 to 50, and needs --visits of 2 or more");
    }
    double loss = visits == 1 ? 0 : Objects.requireNonNullElse(lossPercent, 2.0);
    Phantoms.Specification study =
        new Phantoms.Specification(size, count, seed, wrongAnatomy, visits, loss);
    try (OutputFolder folder = OutputFolder.open(out, namesToReplace(study), List.of());
        Workers workers = new Workers(common.threads())) {
      Phantoms.write(folder.staging(), study, workers, common.progress());
      folder.commit();
    }
    common.progress().update(1, "wrote " + out.resolve(Phantoms.SAMPLESHEET));
    return 0;
  }

  /** An earlier generated study goes whole. Real scans may have the same names, and must stay. */
  private List<String> namesToReplace(Phantoms.Specification study) {
    Path recipe = out.resolve(Phantoms.RECIPE);

    List<String> generated = List.of();
    if (Files.exists(recipe)) {
      JsonObject earlier = JsonObject.read(recipe);
      generated =
          Phantoms.fileNames(
              Math.min(MAX_BRAINS + 1, (int) earlier.number("scans")),
              earlier.has("visits")
                  ? Math.clamp((long) earlier.number("visits"), 1, MAX_VISITS)
                  : 1);
    }
    Set<String> taken = new TreeSet<>(Phantoms.fileNames(study.scans(), study.visits()));
    generated.forEach(taken::remove);
    for (String name : taken) {
      if (Files.exists(out.resolve(name))) {
        throw Failure.badFile(
            out.resolve(name), "is no phantom and would be overwritten. Use another --out.");
      }
    }
    // The recipe, which both lists end in, stays last.
    return generated.isEmpty()
        ? Phantoms.fileNames(study.scans(), study.visits())
        : Stream.concat(taken.stream(), generated.stream()).toList();
  }

  private static void requireWithin(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw Failure.badCall(option + " must be from " + least + " to " + most + ", not " + value);
    }
  }
}
