package org.warpline.internal.app.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.SampleSource;
import org.warpline.internal.cli.HelpOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Tells the pipeline what to mount, before a container can see whether the files are there. */
@Command(name = "files", hidden = true, description = "List the files that a cohort names.")
final class FilesCommand implements Callable<Integer> {
  @Mixin SourceOptions source = new SourceOptions();
  @Mixin HelpOptions help = new HelpOptions();

  @Option(names = "--out", required = true, description = "The list, one path a line.")
  private Path out;

  @Override
  public Integer call() throws IOException {
    SampleSource samples = source.samples(List.of());
    Set<Path> files = Study.of(samples.read(new Findings()), source.reference()).files();
    files.add(samples.input().toAbsolutePath());
    Files.write(out, files.stream().map(Path::toString).toList());
    return 0;
  }
}
