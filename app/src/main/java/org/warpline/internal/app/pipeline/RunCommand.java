package org.warpline.internal.app.pipeline;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.app.samplesheet.FileNames;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.Place;
import org.warpline.internal.app.samplesheet.SampleChecks;
import org.warpline.internal.app.samplesheet.SampleSource;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Installation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The command warpline run: main.nf on the pinned Nextflow. */
@Command(
    name = "run",
    description = "Register a cohort, on this machine or on a cluster.",
    customSynopsis =
        "warpline run --input samples.csv [--reference IMAGE] --outdir DIR [OPTION...]",
    preprocessor = PassThrough.class,
    modelTransformer = ParameterSchema.class,
    footerHeading = "%nExamples:%n",
    footer = {
      "  warpline run --input samples.csv --reference atlas.nii.gz --outdir study",
      "  warpline run --input 'scans/*.nii.gz' --outdir study -profile slurm -resume"
    })
public final class RunCommand implements Runnable {
  private static final List<String> REFERENCE_FILES =
      List.of(
          "reference",
          "reference_2",
          "reference_3",
          "reference_4",
          "reference_labels",
          "reference_mask");

  @Mixin HelpOptions help = new HelpOptions();

  @Parameters(hidden = true, description = "All arguments, for Nextflow.")
  private List<String> given = new ArrayList<>();

  @Override
  public void run() {
    RunArguments arguments = RunArguments.of(given);
    // The pipeline checks the sheet too, but Nextflow takes seconds to start.
    if (arguments.saysAll() && !Files.exists(Path.of("nextflow.config"))) {
      arguments.value("input").ifPresent(input -> checkSheet(Path.of(input), arguments));
    }
    arguments.value("outdir").map(Path::of).ifPresent(RunCommand::checkWritable);
    if (!arguments.usesContainers() && SearchPath.locate("ps").isEmpty()) {
      throw Failure.badCall(
          "Nextflow measures its tasks with ps, which is not on the PATH. Install procps.");
    }
    List<String> command = new ArrayList<>();
    command.add("run");
    command.add(Installation.home().resolve("main.nf").toString());
    command.addAll(arguments.words());
    // Nextflow would read --outdir 2024.10 as the number 2024.1.
    Exec.export("NXF_DISABLE_PARAMS_TYPE_DETECTION", "true");
    // The tasks must run this Warpline, even if another is installed.
    Nextflow.installed(Installation.home().resolve("bin")).execute(command);
  }

  private static void checkWritable(Path outdir) {
    Path nearest = outdir.toAbsolutePath();
    while (!Files.exists(nearest)) {
      nearest = FileNames.folderOf(nearest);
    }
    if (!Files.isDirectory(nearest) || !Files.isWritable(nearest)) {
      throw Failure.badFile(outdir, "cannot write in " + nearest + ". Choose another --outdir.");
    }
  }

  private static void checkSheet(Path input, RunArguments arguments) {
    Findings findings = new Findings();
    Charset codePage =
        arguments.value("input_encoding").map(name -> Charset.forName(name, null)).orElse(null);
    String suffix = arguments.value("bids_suffix").orElse(SampleSource.USUAL_BIDS_SUFFIX);
    List<String> covariates =
        arguments.value("covariates").map(names -> List.of(names.split(","))).orElse(List.of());
    new SampleSource(input, codePage, suffix, covariates).read(findings);
    for (String name : REFERENCE_FILES) {
      arguments
          .value(name)
          .flatMap(file -> SampleChecks.fileProblem(FileNames.absolute(Path.of(file))))
          .ifPresent(problem -> findings.problem(Place.NOWHERE, "reference " + problem));
    }
    findings.refuseIfAny(input);
  }
}
