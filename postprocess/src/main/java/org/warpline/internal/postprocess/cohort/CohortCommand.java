package org.warpline.internal.postprocess.cohort;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.cohort.report.CohortReport;
import org.warpline.internal.postprocess.cohort.study.CohortReference;
import org.warpline.internal.postprocess.cohort.study.Member;
import org.warpline.internal.postprocess.cohort.study.Regions;
import org.warpline.internal.postprocess.cohort.study.Roster;
import org.warpline.internal.postprocess.cohort.study.Study;
import org.warpline.internal.postprocess.cohort.study.StudyResult;
import org.warpline.internal.postprocess.cohort.study.StudySettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The command {@code warpline-postprocess cohort}. */
@Command(
    name = "cohort",
    description = "Turns the summaries of a cohort's registrations into tables, maps and a report.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  warpline-postprocess cohort --samples samples.csv --manifest summaries.csv \\",
      "      --reference reference.nii.gz --out results/cohort"
    })
public final class CohortCommand implements Runnable {
  private static final int SAMPLES_NAMED = 20;
  private static final int REGIONS_NAMED = 5;

  @Option(
      names = "--samples",
      required = true,
      paramLabel = "CSV",
      description = "The samplesheet: sample, and maybe group and covariates.")
  private Path samples;

  @Option(
      names = "--manifest",
      required = true,
      paramLabel = "CSV",
      description =
          "A table with the columns sample, summary (the folder from --summary) and, for samples"
              + " that failed, reason.")
  private Path manifest;

  @Option(
      names = "--reference",
      paramLabel = "IMAGE",
      description = "The image that the samples were registered to. Without it there are no maps.")
  private @Nullable Path reference;

  @Option(names = "--built-template", description = "The reference is this cohort's own template.")
  private boolean builtTemplate;

  @Option(
      names = "--reference-labels",
      paramLabel = "LABELS",
      description = "The atlas, which names the region of each cluster.")
  private @Nullable Path atlas;

  @Option(
      names = "--reference-mask",
      paramLabel = "MASK",
      description = "Where to fit the model. Default: the reference's anatomy.")
  private @Nullable Path mask;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The result folder.")
  private Path out;

  @Mixin private CommonOptions common = new CommonOptions(StudyOptions.GROUP, ImageReading.GROUP);
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    StudySettings settings = StudyOptions.settings(common.values());
    if (reference == null && (atlas != null || mask != null || builtTemplate)) {
      throw Failure.badCall(
          "--reference-labels, --reference-mask and --built-template need --reference.");
    }
    Roster roster =
        Roster.read(samples, manifest, common.values().find(StudyOptions.COVARIATES).orElse(null));
    List<String> names = new ArrayList<>(CohortReport.FILE_NAMES);
    names.addAll(Study.fileNames(out));
    List<Path> inputs =
        Stream.of(
                samples,
                manifest,
                reference,
                atlas,
                mask,
                common.values().find(StudyOptions.LABEL_NAMES).orElse(null))
            .filter(Objects::nonNull)
            .toList();
    Progress progress = common.progress();
    try (OutputFolder folder = OutputFolder.open(out, names, inputs);
        Scratch scratch = new Scratch();
        Workers workers = new Workers(common.threads())) {
      CohortReference loaded =
          reference == null
              ? null
              : CohortReference.load(
                  new CohortReference.Files(
                      reference, Optional.ofNullable(atlas), Optional.ofNullable(mask)),
                  new ImageReading(common.values()),
                  scratch,
                  workers,
                  progress);
      StudyResult findings =
          new Study(roster, settings, folder, workers).run(loaded, progress.part(0, 0.9));
      progress.update(0.9, "drawing the report");
      new CohortReport(findings, loaded, builtTemplate).write(folder.staging());
      folder.commit();
      progress.update(1, "wrote " + out);
      print(findings, spec.commandLine().getOut());
    }
  }

  private static void print(StudyResult findings, PrintWriter out) {
    List<Member> failed = findings.failed();
    List<Member> flagged = findings.flagged();
    out.println(
        (findings.roster().isLongitudinal() ? "subjects: " : "samples: ")
            + findings.roster().members().size()
            + ", failed: "
            + failed.size()
            + ", flagged: "
            + flagged.size());
    List<Member> troubled = Stream.concat(failed.stream(), flagged.stream()).toList();
    for (Member member : troubled.subList(0, Math.min(SAMPLES_NAMED, troubled.size()))) {
      out.println(
          "  "
              + member.name()
              + (member.ok() ? " is flagged: " : " failed: ")
              + member.screening().reason());
    }
    if (troubled.size() > SAMPLES_NAMED) {
      out.println("  and " + (troubled.size() - SAMPLES_NAMED) + " more, listed in qc.csv");
    }
    StudyResult.Model model = findings.model();
    if (model != null) {
      model.regions().stream()
          .filter(Regions.Effect::isSignificant)
          .limit(REGIONS_NAMED)
          .forEach(
              region ->
                  out.printf(
                      Locale.ROOT,
                      "%s: %+.1f%%%s, %s, p = %.3f%n",
                      findings.settings().names().title(region.label()),
                      region.percent(),
                      findings.roster().isLongitudinal() ? " a year" : "",
                      region.term().description(),
                      region.familywiseP()));
    }
    findings.notes().forEach(note -> out.println("note: " + note));
    out.flush();
  }
}
