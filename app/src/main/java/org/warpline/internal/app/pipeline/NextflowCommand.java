package org.warpline.internal.app.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The command warpline pipeline nextflow. */
@Command(
    name = "nextflow",
    description = "Run any command of the pinned Nextflow, such as log or clean.",
    preprocessor = PassThrough.class,
    footerHeading = "%nExample:%n",
    footer = "  warpline pipeline nextflow clean -f")
final class NextflowCommand implements Runnable {
  @Parameters(paramLabel = "ARGUMENT", description = "Nextflow's command and its arguments.")
  private List<String> arguments = new ArrayList<>();

  @Override
  public void run() {
    Nextflow.installed().execute(arguments, Map.of());
  }
}
