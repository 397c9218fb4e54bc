package org.warpline.internal.app.pipeline.parameters;

import static org.warpline.internal.core.option.Option.Trait.REQUIRED;
import static org.warpline.internal.core.option.ValueType.choice;
import static org.warpline.internal.core.option.ValueType.file;
import static org.warpline.internal.core.option.ValueType.integer;
import static org.warpline.internal.core.option.ValueType.path;
import static org.warpline.internal.core.option.ValueType.text;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.warpline.internal.app.longitudinal.VisitRegistration;
import org.warpline.internal.app.samplesheet.SampleSource;
import org.warpline.internal.app.samplesheet.TimeScale;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.postprocess.cohort.StudyOptions;
import org.warpline.internal.preprocess.PreprocessOptions;

/** The parameters that only the pipeline has, but for its resources. */
public final class PipelineOptions {
  static final OptionGroup FILES = new OptionGroup("Input and output");

  public static final Option<Path> INPUT =
      FILES.add(
          "input",
          path("PATH"),
          "A samplesheet with the columns sample and image, a quoted pattern, or a BIDS folder.");
  public static final Option<Path> OUTDIR =
      FILES.add("outdir", path("DIR"), "The folder for the results.", REQUIRED);

  /** Its channels, in order. */
  public static final List<Option<Path>> REFERENCE =
      List.of(
          FILES.add(
              "reference",
              file("IMAGE"),
              "The fixed image. Without one, a template is built from the cohort."),
          FILES.add("reference-2", file("IMAGE"), "Its second channel, for the column image_2."),
          FILES.add("reference-3", file("IMAGE"), "Its third channel, for the column image_3."),
          FILES.add("reference-4", file("IMAGE"), "Its fourth channel, for the column image_4."));

  public static final Option<Path> REFERENCE_LABELS =
      FILES.add(
          "reference-labels",
          file("LABELS"),
          "An atlas on the reference, to carry to each sample.");
  public static final Option<Path> REFERENCE_MASK =
      FILES.add("reference-mask", file("MASK"), "Where the reference counts.");
  public static final Option<Path> REFERENCE_EXCLUDE =
      FILES.add("reference-exclude", file("MASK"), "A lesion in the reference, above 0 inside.");
  private static final Option<Charset> INPUT_ENCODING =
      FILES.add(
          "input-encoding",
          text("NAME", "a code page", name -> Optional.of(Charset.forName(name))),
          "The code page of a sheet that is not Unicode, such as windows-1250.");
  private static final Option<String> BIDS_SUFFIX =
      FILES.add(
          Option.of(
                  "bids-suffix",
                  text(
                      "SUFFIX",
                      "a BIDS suffix such as T2w",
                      text ->
                          Optional.of(text)
                              .filter(Pattern.compile("[A-Za-z0-9]+").asMatchPredicate())),
                  "The kind of image to take from a BIDS folder.")
              .orElse(SampleSource.USUAL_BIDS_SUFFIX));

  static final OptionGroup TEMPLATE = new OptionGroup("The template");

  public static final Option<Preset> TEMPLATE_PRESET =
      TEMPLATE.add(
          Option.of(
                  "template-preset",
                  choice(Preset.values()),
                  "The preset of the template's rounds.")
              .orElse(Preset.FAST));
  public static final Option<Integer> TEMPLATE_ROUNDS =
      TEMPLATE.add(
          Option.of(
                  "template-rounds",
                  integer("N", 0, 6),
                  "Deformable rounds of the template, after the affine one.")
              .orElse(3));

  static final OptionGroup VISITS = new OptionGroup("Change over time");

  public static final Option<Boolean> LONGITUDINAL =
      VISITS.add(
          Option.flag(
              "longitudinal",
              "Compare rates of change, from the columns subject and time, or from BIDS sessions."));

  public static final Option<TimeScale> TIME_UNIT =
      VISITS.add(
          Option.of("time-unit", choice(TimeScale.values()), "The unit of the column time.")
              .orElse(TimeScale.YEARS));

  public static final Option<String> VISIT_OPTIONS =
      VISITS.add(
          "visit-options",
          text("OPTIONS"),
          "Options of warpline register for the visits, as in --visit_options='--beta=0.01 --smoothing=1'.");

  static final OptionGroup SLURM = new OptionGroup("SLURM");
  static final OptionGroup CONTAINERS = new OptionGroup("Containers");

  // Only the workflow and its configuration read these.
  static {
    FILES.add(
        "phantoms",
        integer("N", 1, Integer.MAX_VALUE),
        "Without --input, generate a cohort of this many small brains.");
    FILES.add(
        Option.of(
                "publish-dir-mode",
                choice(List.of("link", "copy"), name -> name),
                "Whether results are hard links into the work folder, where that is possible, or copies.")
            .orElse("link"));
    FILES.add(Option.flag("help", "Print this help."));
    SLURM.add("partition", text("NAME"), "The partition for all jobs.");
    SLURM.add("account", text("NAME"), "The account to charge.");
    SLURM.add(
        "cluster-options",
        text("OPTIONS"),
        "Further options for sbatch, as in --cluster_options=--qos=long.");
    SLURM.add(
        "mpi",
        text("PLUGIN"),
        "Start each solve with srun --mpi=PLUGIN, such as pmi2 or pmix, so that it uses the site's MPI.");
    SLURM.add(
        Option.of(
                "max-jobs",
                integer("N", 1, Integer.MAX_VALUE),
                "The most jobs to have queued or running.")
            .orElse(200));
    SLURM.add(
        Option.of(
                "array-size",
                integer("N", 0, Integer.MAX_VALUE),
                "Jobs in one job array; 0 for no arrays.")
            .orElse(50));
    CONTAINERS.add(
        "container",
        text("IMAGE"),
        "The image: a name, a .sif file, or a folder for Charliecloud. Default: the one from make image.");
    CONTAINERS.add(
        "container-options", text("OPTIONS"), "Further options for starting a container.");
  }

  private PipelineOptions() {}

  /** The options of the template's rounds. */
  public static OptionValues forTemplate(OptionValues given) {
    // A round averages velocities, so its pairs must share one box.
    OptionValues oneBox =
        given.get(SharedOptions.SAME_SUBJECT)
            ? given.with(SharedOptions.SAME_SUBJECT, false)
            : given;
    return oneBox.with(SharedOptions.PRESET, given.get(TEMPLATE_PRESET));
  }

  /**
   * The options of a visit's registration to its subject's average. Most others suit only two
   * people.
   */
  public static OptionValues forVisits(OptionValues given) {
    List<String> own =
        given.find(VISIT_OPTIONS).stream()
            .flatMap(words -> Stream.of(words.strip().split("\\s+(?=--)", -1)))
            .map(word -> word.replaceFirst("^(--[a-z0-9-]+)\\s+", "$1="))
            .toList();
    List<String> shared =
        given.arguments(SharedOptions.MAP, PreprocessOptions.GROUP, ImageReading.GROUP).stream()
            .filter(word -> !word.matches("--(no-affine|smoothing|model)(=.*)?"))
            .toList();
    OptionGroup[] groups = VisitRegistration.options();
    return OptionValues.parse(own, groups).over(OptionValues.parse(shared, groups));
  }

  public static SampleSource samples(OptionValues given) {
    return new SampleSource(
        given.get(INPUT),
        given.find(INPUT_ENCODING).orElse(null),
        given.get(BIDS_SUFFIX),
        given.find(StudyOptions.COVARIATES).orElse(List.of()),
        given.get(LONGITUDINAL) ? given.get(TIME_UNIT) : null);
  }
}
