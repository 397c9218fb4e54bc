package org.warpline.internal.app.pipeline.plan;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Provenance;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes the checksums of a cohort's inputs in the form that sha256sum --check reads. */
@Command(name = "checksums", hidden = true, description = "Checksum the files of a list.")
public final class ChecksumsCommand implements Callable<Integer> {
  @Mixin HelpOptions help = new HelpOptions();

  @Option(names = "--files", required = true, description = "The list, one path a line.")
  private Path list;

  @Option(names = "--out", required = true, description = "The file to write.")
  private Path out;

  @Override
  public Integer call() throws IOException {
    try (Writer sums = Files.newBufferedWriter(out)) {
      for (String name : Files.readAllLines(list)) {
        sums.write(line(name) + "\n");
      }
    }
    return 0;
  }

  private static String line(String name) {
    try {
      String escaped = name.replace("\\", "\\\\");
      return (escaped.equals(name) ? "" : "\\") + Provenance.sha256(Path.of(name)) + "  " + escaped;
    } catch (Failure unreadable) {
      // Its sample fails with the reason; the cohort goes on.
      return "# " + unreadable.getMessage();
    }
  }
}
