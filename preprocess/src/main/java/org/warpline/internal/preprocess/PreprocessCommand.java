package org.warpline.internal.preprocess;

import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The entry point of bin/warpline-preprocess. */
@Command(
    name = "warpline-preprocess",
    description = "Stage 1: normalise and align a pair, and write it on the solver's grid.",
    subcommands = ReferenceCommand.class,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  warpline-preprocess --fixed atlas.nii.gz --moving scan.nii.gz --out prepared",
      "  warpline-preprocess reference --fixed atlas.nii.gz --out atlas",
      "  warpline-preprocess --prepared-reference atlas --moving scan.nii.gz --out prepared"
    })
public final class PreprocessCommand implements Callable<Integer> {
  private static final String AFFINE = "affine.txt";
  private static final String JSON = "preprocess.json";
  private static final List<String> FILES =
      List.of(
          Handover.FIXED + ".arrow",
          Handover.MOVING + ".arrow",
          Handover.FIXED_MASK + ".arrow",
          Handover.MOVING_MASK + ".arrow",
          AFFINE,
          JSON);

  @Option(
      names = "--prepared-reference",
      paramLabel = "DIR",
      description = "What the reference command wrote, in place of --fixed and its masks.")
  private @Nullable Path preparedReference;

  @Mixin
  private StageOptions stage = new StageOptions(PairFiles.FIXED_GROUP, PairFiles.MOVING_GROUP);

  public static void main(String[] args) {
    System.exit(Commands.run(new PreprocessCommand(), args));
  }

  @Override
  public Integer call() {
    checkImagesAreNamed();
    PreprocessSettings settings = stage.settings();
    try (OutputFolder out = stage.open(FILES, referenceFiles());
        Scratch scratch = new Scratch(out.scratch());
        Workers workers = new Workers(stage.common.threads())) {
      PreprocessSummary result = prepare(settings, out.staging(), scratch, workers);
      ItkAffine.write(out.file(AFFINE), result.affineRas());
      Provenance provenance = Provenance.of(result.settings(), stage.inputs());
      if (preparedReference != null) {
        provenance = provenance.withInputsOf(Reference.provenance(preparedReference), _ -> true);
      }
      // In an order that a prepared reference does not change.
      new Provenance(
              provenance.release(),
              provenance.settings(),
              new TreeMap<>(provenance.inputs()),
              provenance.seconds())
          .write(out.file(JSON), result);
      out.commit();
      stage.common.progress().update(1, "prepared " + out.folder());
    }
    return 0;
  }

  private PreprocessSummary prepare(
      PreprocessSettings settings, Path folder, Scratch scratch, Workers workers) {
    Progress reading = stage.common.progress().part(0, 0.3);
    Progress working = stage.common.progress().part(0.3, 0.99);
    VolumeStore store = new ArrowStore(folder);
    if (preparedReference == null) {
      return Preprocess.run(
          stage.files().read(scratch, workers, reading),
          settings,
          store,
          scratch,
          workers,
          working);
    }
    Reference reference = Reference.load(preparedReference, settings);
    PairFiles.requireMatching(
        reference.channels(), stage.common.values().get(PairFiles.MOVING.channels()).size());
    Subject subject = stage.files().read(PairFiles.MOVING, scratch, workers, reading);
    if (settings.sameSubject()) {
      Subject fixed =
          StoredOriginals.load(new ArrowStore(preparedReference), reference.channels(), scratch);
      return Preprocess.run(
          new Originals(fixed, subject), settings, store, scratch, workers, working);
    }
    Reference.copyForSolver(preparedReference, folder);
    return Preprocess.run(reference, subject, settings, store, scratch, workers, working);
  }

  private void checkImagesAreNamed() {
    OptionValues given = stage.common.values();
    if (!given.has(PairFiles.MOVING.channels())
        || (!given.has(PairFiles.FIXED.channels()) && preparedReference == null)) {
      throw Failure.badCall(
          "name both images: --moving, and --fixed or --prepared-reference."
              + " See 'warpline-preprocess --help'.");
    }
    if (preparedReference == null) {
      stage.files().channels();
    } else if (!given.files(PairFiles.FIXED_GROUP).isEmpty()) {
      throw Failure.badCall(
          "--prepared-reference holds the fixed image and its masks:"
              + " leave out --fixed, --fixed-mask and --fixed-exclude");
    }
  }

  private List<Path> referenceFiles() {
    return preparedReference == null
        ? List.of()
        : Reference.FILES.stream().map(preparedReference::resolve).toList();
  }
}
