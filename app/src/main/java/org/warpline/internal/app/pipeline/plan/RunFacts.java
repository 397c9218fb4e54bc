package org.warpline.internal.app.pipeline.plan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.warpline.internal.app.pipeline.parameters.PipelineOptions;
import org.warpline.internal.app.pipeline.parameters.PipelineParameters;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.Place;
import org.warpline.internal.core.option.OptionValues;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * What the workflow tells its planning steps: its parameters, unchecked, and how it was started.
 */
final class RunFacts {
  @Parameters(paramLabel = "NAME=VALUE", description = "The parameters.")
  private Map<String, String> texts = new LinkedHashMap<>();

  @Option(names = "--number", description = "A parameter that Nextflow has read as a number.")
  private List<String> numbers = new ArrayList<>();

  @Option(names = "--command-line", description = "Nextflow's.")
  private String commandLine = "";

  @Option(names = "--launch-dir", description = "Where relative paths start.")
  private Path launchFolder = Path.of("");

  @Option(names = "--nextflow-version", description = "For the provenance.")
  String nextflowVersion = "unknown";

  @Option(names = "--head-cpus", description = "Of the machine that Nextflow runs on.")
  int headCpus = Runtime.getRuntime().availableProcessors();

  @Option(names = "--head-memory-mb", description = "Likewise.")
  long headMemoryMb = Resources.USUAL_NODE.memoryMb();

  PipelineParameters parameters() {
    return new PipelineParameters(texts);
  }

  /** Ends the command if the input or the output is not named; other problems become findings. */
  OptionValues read(Findings findings) {
    OptionValues given = parameters().read(launchFolder, findings);
    parameters().checkSpelling(numbers, commandLine, findings);
    if (!given.has(PipelineOptions.INPUT)) {
      findings.problem(
          Place.NOWHERE, "--input is missing: a samplesheet, a quoted pattern or a BIDS folder.");
    }
    if (!given.has(PipelineOptions.OUTDIR)) {
      findings.problem(Place.NOWHERE, "--outdir is missing: the folder for the results.");
    }
    if (!given.has(PipelineOptions.INPUT) || !given.has(PipelineOptions.OUTDIR)) {
      findings.refuseIfAny(Path.of("parameters"));
    }
    return given;
  }
}
