package org.warpline.internal.app.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.warpline.internal.app.samplesheet.Covariates;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.SampleSource;
import org.warpline.internal.cli.Flags;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.postprocess.PostprocessOptions;
import org.warpline.internal.postprocess.cohort.StudyOptions;
import org.warpline.internal.preprocess.PreprocessOptions;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.solver.MemoryEstimate;
import org.warpline.internal.solver.SolverOptions;
import org.warpline.internal.solver.SolverSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The pipeline's first step. It takes every stage's options, so that no job meets a bad one. */
@Command(name = "plan", hidden = true, description = "Check a cohort and plan its jobs.")
final class PlanCommand implements Callable<Integer> {
  /** Preprocess adds masks of its own where anatomy is cut off. */
  private static final int MASKS = 2;

  @Mixin SourceOptions source = new SourceOptions();

  @Mixin
  Flags stages =
      new Flags(
          SharedOptions.MAP,
          PreprocessOptions.GROUP,
          SolverOptions.GROUP,
          PostprocessOptions.GROUP,
          StudyOptions.GROUP);

  @Mixin ResourceOptions resources = new ResourceOptions();
  @Mixin HelpOptions help = new HelpOptions();

  @Option(names = "--template-preset", description = "The preset of the template's rounds.")
  private Preset templatePreset = Preset.FAST;

  @Option(names = "--template-rounds", description = "Their number.")
  private int templateRounds;

  @Option(names = "--nextflow-version", description = "For the provenance.")
  private String nextflowVersion = "unknown";

  @Option(names = "--stub", description = "Accept a reference that is no image.")
  private boolean stub;

  @Option(names = "--outdir", required = true, description = "The pipeline's output folder.")
  private Path outdir;

  @Option(names = "--out", required = true, description = "The folder for the plan.")
  private Path out;

  @Override
  public Integer call() throws IOException {
    Findings findings = new Findings();
    SampleSource samples = source.samples(covariates().named());
    Study study = Study.of(samples.read(findings), source.reference());
    StudyChecks checks = new StudyChecks(study, findings);
    checks.checkReference(!stub);
    checks.checkRows(stages.values());
    checks.checkOutdir(outdir, samples.input());
    checks.checkOptions(
        List.of(
            () -> preprocessSettings(stages.values().get(SharedOptions.PRESET)),
            () -> checkSolver(study),
            resources::check));
    findings.refuseIfAny(samples.input());

    InputFiles files = new InputFiles();
    Files.createDirectories(out);
    Json.write(
        out.resolve("plan.json"),
        new Plan(samples.input(), study, covariates(), files).content(findings.warnings()));
    Json.write(out.resolve("resources.json"), Resources.content(workload(study, files), resources));
    Files.writeString(out.resolve("methods.md"), methods(study).markdown());
    Files.writeString(out.resolve("software_versions.yml"), versions());
    return 0;
  }

  private Covariates covariates() {
    return new Covariates(stages.values().find(StudyOptions.COVARIATES).orElse(List.of()));
  }

  private void checkSolver(Study study) {
    solverSettings(stages.values().get(SharedOptions.PRESET))
        .comparison()
        .requireChannels(study.channels());
    if (study.buildsTemplate()) {
      try {
        solverSettings(templatePreset);
      } catch (Failure failure) {
        throw Failure.badCall(
            "the template's rounds take the solver's parameters too, but with --template_preset "
                + templatePreset.name().toLowerCase(Locale.ROOT)
                + ": "
                + failure.getMessage()
                + ". Give values that suit both presets, or another --template_preset.");
      }
    }
  }

  private PreprocessSettings preprocessSettings(Preset chosen) {
    return PreprocessSettings.of(stages.values().with(SharedOptions.PRESET, chosen));
  }

  private SolverSettings solverSettings(Preset chosen) {
    return SolverSettings.of(stages.values().with(SharedOptions.PRESET, chosen));
  }

  private Workload workload(Study study, InputFiles files) {
    Sizes sizes = Sizes.of(study, files);
    long mostPoints = 0;
    long mostBytes = 0;
    for (Preset used :
        study.buildsTemplate()
            ? List.of(stages.values().get(SharedOptions.PRESET), templatePreset)
            : List.of(stages.values().get(SharedOptions.PRESET))) {
      long points = sizes.boxPoints(preprocessSettings(used));
      mostPoints = Math.max(mostPoints, points);
      int side = (int) Math.ceil(Math.cbrt((double) points));
      MemoryEstimate estimate =
          new MemoryEstimate(
              new Shape(side, side, side), study.channels(), MASKS, solverSettings(used));
      mostBytes = Math.max(mostBytes, estimate.bytesPerRank(1));
    }
    return new Workload(
        study.samples().size(),
        Sizes.mostVoxels(sizes.fixed()),
        Sizes.mostVoxels(sizes.moving()),
        mostPoints,
        mostBytes);
  }

  private Methods methods(Study study) {
    return new Methods(
        study,
        stages.values().get(SharedOptions.PRESET),
        preprocessSettings(stages.values().get(SharedOptions.PRESET)),
        solverSettings(stages.values().get(SharedOptions.PRESET)),
        templateRounds,
        StudyOptions.settings(stages.values()),
        covariates().among(SampleSource.traitNames(study.samples())),
        nextflowVersion);
  }

  private String versions() {
    return "warpline: \""
        + Provenance.version()
        + "\"\n"
        + "nextflow: \""
        + nextflowVersion
        + "\"\n"
        + "java: \""
        + Runtime.version()
        + "\"\n"
        + "system: \""
        + System.getProperty("os.name")
        + " "
        + System.getProperty("os.arch")
        + "\"\n";
  }
}
