package org.warpline.internal.app.pipeline.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.formats.image.ImageReading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The pipeline's first step. It checks every stage's options, so that no job meets a bad one. */
@Command(name = "plan", hidden = true, description = "Check a cohort and plan its jobs.")
public final class PlanCommand implements Callable<Integer> {
  @Mixin RunFacts run = new RunFacts();
  @Mixin HelpOptions help = new HelpOptions();

  @Option(names = "--stub", description = "Accept a reference that is no image.")
  private boolean stub;

  @Option(names = "--out", required = true, description = "The folder for the plan.")
  private Path out;

  @Override
  public Integer call() throws IOException {
    Findings findings = new Findings();
    OptionValues given = run.read(findings);
    PlannedCohort study = CohortChecks.fully(given, !stub, findings);

    FileFacts files = new FileFacts(new ImageReading(given));
    Workload work = Workload.of(study, given, files);
    Files.createDirectories(out);
    Json.write(
        out.resolve("plan.json"), new TaskPlan(study, given, files).content(findings.warnings()));
    Json.write(
        out.resolve("resources.json"),
        Resources.content(work, given, run.headCpus, run.headMemoryMb));
    Json.write(out.resolve("params.json"), run.parameters().describe());
    Files.writeString(
        out.resolve("methods.md"), new Methods(study, given, run.nextflowVersion).markdown());
    Files.writeString(out.resolve("software_versions.yml"), versions());
    return 0;
  }

  private String versions() {
    return """
        warpline: "%s"
        nextflow: "%s"
        java: "%s"
        system: "%s %s"
        """
        .formatted(
            Provenance.version(),
            run.nextflowVersion,
            Runtime.version(),
            System.getProperty("os.name"),
            System.getProperty("os.arch"));
  }
}
