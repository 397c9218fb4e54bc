package org.warpline.internal.app.pipeline;

import org.warpline.internal.app.longitudinal.SubjectCommand;
import org.warpline.internal.app.pipeline.parameters.ParameterSchema;
import org.warpline.internal.app.pipeline.plan.ChecksumsCommand;
import org.warpline.internal.app.pipeline.plan.FilesCommand;
import org.warpline.internal.app.pipeline.plan.PlanCommand;
import org.warpline.internal.cli.HelpOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The command warpline pipeline. Its hidden subcommands are steps of main.nf. */
@Command(
    name = "pipeline",
    description = "Tools around the pipeline that 'warpline run' starts.",
    subcommands = {
      NextflowCommand.class,
      PlanCommand.class,
      FilesCommand.class,
      ChecksumsCommand.class,
      SubjectCommand.class
    },
    footerHeading = "%nExample:%n",
    footer = "  warpline pipeline nextflow log")
public final class PipelineCommand {
  @Mixin HelpOptions help = new HelpOptions();

  @Command(name = "schema", hidden = true, description = "Print nextflow_schema.json.")
  void schema() {
    System.out.print(ParameterSchema.text());
  }
}
