package org.warpline.internal.app.pipeline;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.warpline.internal.app.pipeline.parameters.ParameterSchema;
import org.warpline.internal.app.pipeline.plan.CohortChecks;
import org.warpline.internal.app.samplesheet.FileNames;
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

  @Mixin HelpOptions help = new HelpOptions();

  @Parameters(hidden = true, description = "All arguments, for Nextflow.")
  private List<String> given = new ArrayList<>();

  @Override
  public void run() {
    RunArguments arguments = RunArguments.of(given);
    // The pipeline checks these too, but Nextflow takes seconds to start.
    if (arguments.saysAll() && !Files.exists(Path.of("nextflow.config"))) {
      CohortChecks.quickly(arguments.parameters());
    }
    Optional.ofNullable(arguments.parameters().texts().get("outdir"))
        .map(Path::of)
        .ifPresent(RunCommand::checkWritable);
    if (!arguments.usesContainers() && SearchPath.locate("ps").isEmpty()) {
      throw Failure.badCall(
          "Nextflow measures its tasks with ps, which is not on the PATH. Install procps.");
    }
    List<String> command = new ArrayList<>();
    command.add("run");
    command.add(Installation.home().resolve("main.nf").toString());
    command.addAll(arguments.words());
    // The tasks must run this Warpline, even if another is installed.
    Nextflow pinned = Nextflow.installed(Installation.home().resolve("bin"));
    // Nextflow would read --outdir 2024.10 as the number 2024.1.
    pinned.execute(command, Map.of("NXF_DISABLE_PARAMS_TYPE_DETECTION", "true"));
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
}
