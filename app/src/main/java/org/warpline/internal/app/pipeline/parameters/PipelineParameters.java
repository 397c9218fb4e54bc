package org.warpline.internal.app.pipeline.parameters;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.Place;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.option.ValueType;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.postprocess.cohort.StudyOptions;
import org.warpline.internal.postprocess.pair.PostprocessOptions;
import org.warpline.internal.preprocess.PreprocessOptions;
import org.warpline.internal.ranks.RankOptions;
import org.warpline.internal.solver.SolverOptions;

/**
 * The parameters of one run. The option --grid-spacing is the parameter --grid_spacing.
 *
 * @param texts each value by its name, as Nextflow has it; an empty one counts as not given
 */
public record PipelineParameters(Map<String, String> texts) {
  /** In the order of the help. */
  static List<OptionGroup> groups() {
    return List.of(
        PipelineOptions.FILES,
        ImageReading.GROUP,
        SharedOptions.MAP,
        PipelineOptions.TEMPLATE,
        PipelineOptions.VISITS,
        PreprocessOptions.GROUP,
        SolverOptions.GROUP,
        PostprocessOptions.GROUP,
        StudyOptions.GROUP,
        RankOptions.GROUP,
        ResourceOptions.GROUP,
        PipelineOptions.SLURM,
        PipelineOptions.CONTAINERS);
  }

  static List<Option<?>> in(OptionGroup group) {
    return OptionGroup.flags(group).stream()
        .filter(option -> !option.is(Option.Trait.NOT_IN_PIPELINE))
        .toList();
  }

  private static Map<String, Option<?>> known() {
    Map<String, Option<?>> known = new TreeMap<>();
    groups().forEach(group -> in(group).forEach(option -> known.put(option.key(), option)));
    return known;
  }

  /** The values that are right, with paths from the launch folder. The others become findings. */
  public OptionValues read(Path launchFolder, Findings findings) {
    Map<String, Option<?>> known = known();
    Set<String> reported = new HashSet<>();
    OptionValues values = OptionValues.NONE;
    for (String name : texts.keySet()) {
      Option<?> option = known.get(name);
      String text = texts.getOrDefault(name, "");
      try {
        if (option != null && !text.isEmpty()) {
          values = with(values, option, text, launchFolder);
        } else if (option == null && reported.add(withUnderscores(name))) {
          findings.problem(Place.NOWHERE, unknown(name, known.keySet()));
        }
      } catch (Failure wrong) {
        findings.problem(Place.NOWHERE, String.valueOf(wrong.getMessage()));
      }
    }
    return values;
  }

  /**
   * Nextflow reads 2024.10 as 2024.1 and 0123 as 123, and its configuration has used them by now.
   *
   * @param numbers the names of the parameters that it has read as numbers
   */
  public void checkSpelling(List<String> numbers, String commandLine, Findings findings) {
    for (Option<?> option : known().values()) {
      Function<String, ?> reader = option.type().reader();
      String value = texts.get(option.key());
      String typed =
          Pattern.compile(" --" + option.key() + "[ =]['\"]?(-?[0-9.]+)")
              .matcher(commandLine)
              .results()
              .map(found -> found.group(1))
              .reduce("", (_, last) -> last);
      boolean keepsZeros = !reader.apply("01").equals(reader.apply("1"));
      if (numbers.contains(option.key()) && keepsZeros && !typed.equals(value)) {
        findings.problem(
            Place.NOWHERE,
            "--"
                + option.key()
                + " is text, but Nextflow read it as the number "
                + value
                + ". Put it in quotes in a -params-file, or set NXF_DISABLE_PARAMS_TYPE_DETECTION=true.");
      }
    }
  }

  /** The content of params.json: what was given and the defaults, fit for -params-file. */
  public JsonObject describe() {
    JsonObject described = JsonObject.EMPTY;
    for (Option<?> option : known().values()) {
      Optional<String> text =
          Optional.ofNullable(texts.get(option.key()))
              .filter(given -> !given.isEmpty())
              .or(option::fallbackText);
      if (text.isPresent()) {
        described = described.with(option.key(), ParameterSchema.typed(option, text.get()));
      }
    }
    return described;
  }

  private static OptionValues with(
      OptionValues values, Option<?> option, String text, Path launchFolder) {
    String flag = "--" + option.key();
    ValueType.Kind kind = option.type().kind();
    if (text.equals("true") && kind != ValueType.Kind.SWITCH) {
      throw Failure.badCall(
          flag + " needs a value. Write one that starts with a hyphen as " + flag + "=VALUE.");
    }
    boolean isPath = kind == ValueType.Kind.FILE || kind == ValueType.Kind.PATH;
    return values.withText(option, flag, isPath ? launchFolder.resolve(text).toString() : text);
  }

  /** Nextflow adds a camelCase twin to each name that has a hyphen. */
  private static String withUnderscores(String name) {
    return name.replaceAll("([a-z])([A-Z])", "$1_$2").replace('-', '_').toLowerCase(Locale.ROOT);
  }

  private static String unknown(String name, Set<String> known) {
    if (List.of("profile", "resume", "stub").contains(name)) {
      return "--" + name + " is an option of Nextflow: write -" + name + ".";
    }
    String meant = withUnderscores(name);
    String nearest =
        Collections.max(known, Comparator.comparingDouble(other -> likeness(meant, other)));
    return "there is no parameter --"
        + name
        + ". "
        + (likeness(meant, nearest) >= 0.5
            ? "Did you mean --" + nearest + "?"
            : "--help lists them.");
  }

  /** The Dice coefficient of two names' pairs of letters. */
  private static double likeness(String one, String other) {
    long shared =
        IntStream.range(1, one.length())
            .filter(end -> other.contains(one.substring(end - 1, end + 1)))
            .count();
    return 2.0 * shared / (one.length() + other.length() - 2);
  }
}
