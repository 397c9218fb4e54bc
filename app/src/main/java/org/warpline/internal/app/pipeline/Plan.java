package org.warpline.internal.app.pipeline;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.app.samplesheet.Covariates;
import org.warpline.internal.app.samplesheet.FileNames;
import org.warpline.internal.app.samplesheet.FileRole;
import org.warpline.internal.app.samplesheet.Sample;
import org.warpline.internal.app.samplesheet.SampleSource;

/**
 * The content of plan.json, from which main.nf makes its tasks. A sample's entry holds nothing of
 * other samples, and each stage's part only the files that it reads, so -resume redoes no more than
 * it must.
 */
record Plan(Path input, Study study, Covariates covariates, InputFiles files) {
  /** A task that reads every scan mounts their top folders, not thousands of their own. */
  private static final int COHORT_MOUNT_DEPTH = 3;

  Map<String, Object> content(List<String> warnings) {
    Set<Path> all = study.files();
    if (Files.isRegularFile(input)) {
      all.add(FileNames.absolute(input));
    }
    Map<String, Object> plan = new LinkedHashMap<>();
    plan.put("warnings", warnings);
    plan.put("sheet", checkedSheet());
    plan.put("covariate_options", covariates.options(SampleSource.traitNames(study.samples())));
    plan.put("references", study.references().stream().map(this::entry).toList());
    plan.put("samples", study.samples().stream().map(this::entry).toList());
    plan.put("files", files.withData(all).stream().map(Path::toString).toList());
    plan.put("folders", files.folders(all, COHORT_MOUNT_DEPTH));
    plan.put("stamp", files.stamp(all));
    plan.put("images_stamp", files.stamp(study.images()));
    return plan;
  }

  private Map<String, Object> entry(Sample sample) {
    Path image = sample.channels().getFirst();
    Inputs preprocess = new Inputs();
    sample.channels().forEach(channel -> preprocess.with("--moving", channel));
    preprocess.with("--moving-mask", sample.files().get(FileRole.MASK));
    preprocess.with("--initial-affine", sample.files().get(FileRole.INITIAL_AFFINE));
    Inputs solve =
        new Inputs().with("--initial-velocity", sample.files().get(FileRole.INITIAL_VELOCITY));
    Inputs postprocess =
        new Inputs()
            .with("--moving", image)
            .with("--moving-labels", sample.files().get(FileRole.LABELS));

    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("id", idOf(sample));
    entry.put("name", sample.name());
    entry.put("image", image.toString());
    entry.put("reference", study.referenceOf(sample).id());
    entry.put("preprocess", preprocess.content(files));
    entry.put("solve", solve.content(files));
    entry.put("postprocess", postprocess.content(files));
    return entry;
  }

  private Map<String, Object> entry(Reference reference) {
    Path image = reference.channels().getFirst();
    Inputs preprocess = new Inputs();
    reference.channels().forEach(channel -> preprocess.with("--fixed", channel));
    preprocess.with("--fixed-mask", reference.mask());
    Inputs postprocess =
        new Inputs()
            .with("--fixed", image)
            .with("--fixed-mask", reference.mask())
            .with("--fixed-labels", reference.labels())
            .with("--reference-labels", reference.labels());

    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("id", reference.id());
    entry.put("preprocess", preprocess.content(files));
    entry.put("postprocess", postprocess.content(files));
    if (reference.equals(study.common())) {
      Inputs cohort =
          new Inputs()
              .with("--reference", image)
              .with("--reference-labels", reference.labels())
              .with("--reference-mask", reference.mask());
      entry.put("cohort", cohort.content(files));
    }
    return entry;
  }

  private static String idOf(Sample sample) {
    return TaskIds.of(sample.name(), sample.name());
  }

  /**
   * The sheet for the cohort's tables: plain CSV, whatever the user's was, in the order of names.
   */
  private String checkedSheet() {
    Set<String> traits = SampleSource.traitNames(study.samples());
    List<String> header = new ArrayList<>(List.of("sample", "id"));
    header.addAll(traits);
    StringBuilder text = new StringBuilder(line(header));
    for (Sample sample :
        study.samples().stream().sorted(Comparator.comparing(Sample::name)).toList()) {
      List<String> cells = new ArrayList<>(List.of(sample.name(), idOf(sample)));
      traits.forEach(trait -> cells.add(sample.traits().getOrDefault(trait, "")));
      text.append(line(cells));
    }
    return text.toString();
  }

  private static String line(List<String> cells) {
    return CSVFormat.RFC4180.format(cells.toArray()) + "\n";
  }

  /** The files that one task reads, as the options that name them. */
  private static final class Inputs {
    private final List<String> options = new ArrayList<>();
    private final List<Path> paths = new ArrayList<>();

    Inputs with(String option, @Nullable Path file) {
      if (file != null) {
        options.add(option + "=" + file);
        paths.add(file);
      }
      return this;
    }

    Map<String, Object> content(InputFiles files) {
      Map<String, Object> content = new LinkedHashMap<>();
      content.put("options", options);
      content.put("folders", files.folders(paths, Integer.MAX_VALUE));
      content.put("stamp", files.stamp(paths));
      return content;
    }
  }
}
