package org.warpline.internal.app.pipeline;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.SampleSource;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.cli.Installation;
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
public final class RunCommand implements Callable<Integer> {
  @Mixin HelpOptions help = new HelpOptions();

  @Parameters(hidden = true, description = "All arguments, for Nextflow.")
  private List<String> given = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    RunArguments arguments = RunArguments.of(given);
    // The pipeline checks the sheet too, but Nextflow takes seconds to start.
    if (arguments.saysAll() && !Files.exists(Path.of("nextflow.config"))) {
      arguments.value("input").ifPresent(input -> checkSheet(Path.of(input), arguments));
    }
    List<String> command = new ArrayList<>();
    command.add("run");
    command.add(Installation.home().resolve("main.nf").toString());
    command.addAll(arguments.words());
    // The tasks must run this Warpline, even if another is installed.
    return Nextflow.installed(Installation.home().resolve("bin")).execute(command);
  }

  private static void checkSheet(Path input, RunArguments arguments) {
    Findings findings = new Findings();
    Charset codePage =
        arguments.value("input_encoding").map(name -> Charset.forName(name, null)).orElse(null);
    String suffix = arguments.value("bids_suffix").orElse(SampleSource.USUAL_BIDS_SUFFIX);
    List<String> covariates =
        arguments.value("covariates").map(names -> List.of(names.split(","))).orElse(List.of());
    new SampleSource(input, codePage, suffix, covariates).read(findings);
    findings.refuseIfAny(input);
  }
}
