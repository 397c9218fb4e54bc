package org.warpline.internal.app.longitudinal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.postprocess.cohort.course.Visits;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command warpline pipeline subject. */
@Command(
    name = "subject",
    description = "Average one subject's visits, and register each of them to the average.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  warpline pipeline subject --manifest visits.csv --out sub-01")
public final class SubjectCommand implements Runnable {
  @Option(
      names = "--manifest",
      required = true,
      paramLabel = "CSV",
      description =
          "A table with the columns sample, image and time (in years), and maybe mask and exclude.")
  private Path manifest;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The subject's folder.")
  private Path out;

  @Mixin private CommonOptions common = new CommonOptions(VisitRegistration.options());

  @Override
  public void run() {
    List<TimedScan> scans = TimedScan.read(manifest);
    List<Path> inputs = new ArrayList<>(List.of(manifest));
    scans.forEach(scan -> inputs.addAll(scan.files().values()));
    try (OutputFolder folder =
        OutputFolder.open(out, List.of(Visits.AVERAGE, Visits.FOLDER, Visits.INDEX), inputs)) {
      Json.write(
          folder.file(Visits.INDEX),
          new SubjectAverage(common.values(), folder, common.progress()).run(scans));
      folder.commit();
    }
    common.progress().update(1, "wrote " + out);
  }
}
