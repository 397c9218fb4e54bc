package org.warpline.internal.app.pipeline.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.Callable;
import org.warpline.internal.app.pipeline.parameters.PipelineOptions;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.option.OptionValues;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Tells the pipeline what to mount, before a container can see whether the files are there. */
@Command(name = "files", hidden = true, description = "List the files that a cohort names.")
public final class FilesCommand implements Callable<Integer> {
  @Mixin RunFacts run = new RunFacts();
  @Mixin HelpOptions help = new HelpOptions();

  @Option(names = "--out", required = true, description = "The list, one path a line.")
  private Path out;

  @Override
  public Integer call() throws IOException {
    Findings findings = new Findings();
    OptionValues given = run.read(findings);
    Set<Path> files = PlannedCohort.read(given, findings).files();
    files.add(given.get(PipelineOptions.INPUT).toAbsolutePath());
    Files.write(out, files.stream().map(Path::toString).toList());
    return 0;
  }
}
