package org.warpline.internal.postprocess.pair;

import static org.warpline.internal.core.option.ValueType.text;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.ValueType;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.formats.table.LabelNames;

/** The options of stage 3. */
public final class PostprocessOptions {
  public static final OptionGroup GROUP = new OptionGroup("Results of each sample");

  private static final Option<List<String>> WRITE =
      GROUP.add(
          "write",
          text("NAME").list(),
          "What to write beside metrics.json. Without it, 'default': "
              + names(true)
              + ". On request, or with 'all': "
              + names(false)
              + ".");

  public static final Option<Path> LABEL_NAMES =
      GROUP.add(
          "label-names",
          ValueType.file("TABLE"),
          "Names for the labels in tables and the report: a FreeSurfer or ITK-SNAP list, a BIDS dseg.tsv, or a CSV file.",
          Option.Trait.NOT_IN_PIPELINE);

  private PostprocessOptions() {}

  public static LabelNames names(OptionValues given) {
    return given.find(LABEL_NAMES).map(LabelNames::read).orElse(LabelNames.NONE);
  }

  /** Refuses unknown names and outputs that lack their labels, so call it before the solve. */
  public static Set<Output> outputs(OptionValues given) {
    return outputs(
        given, given.has(PairFiles.FIXED.labels()), given.has(PairFiles.MOVING.labels()));
  }

  public static Set<Output> outputs(
      OptionValues given, boolean hasFixedLabels, boolean hasMovingLabels) {
    return Output.named(
        given.find(WRITE).orElse(List.of("default")), hasFixedLabels, hasMovingLabels);
  }

  private static String names(boolean byDefault) {
    return Stream.of(Output.values())
        .filter(output -> output.byDefault == byDefault)
        .map(Output::key)
        .collect(Collectors.joining(", "));
  }
}
