package org.warpline.internal.preprocess;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.pair.PairFiles;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that preparing a pair and preparing a reference share. */
final class StageOptions {
  @Option(names = "--out", paramLabel = "DIR", description = "The folder to write.")
  private @Nullable Path out;

  @Mixin CommonOptions common;

  StageOptions(OptionGroup... images) {
    common =
        new CommonOptions(
            Stream.concat(
                    Stream.of(images),
                    Stream.of(ImageReading.GROUP, SharedOptions.MAP, PreprocessOptions.GROUP))
                .toArray(OptionGroup[]::new));
  }

  PairFiles files() {
    return new PairFiles(common.values());
  }

  /** Every file that an option names, by its role. */
  Map<String, Path> inputs() {
    return new PairFiles(settings().values()).byRole(PreprocessOptions.GROUP);
  }

  PreprocessSettings settings() {
    return PreprocessSettings.of(common.values());
  }

  /** Opens --out for the named files. */
  OutputFolder open(List<String> names, List<Path> otherInputs) {
    // Not `required`: picocli would then ask the parent command of `reference` for it too.
    if (out == null) {
      throw Failure.badCall("--out is missing: name the folder to write");
    }
    List<Path> inputs = new ArrayList<>(inputs().values());
    inputs.addAll(otherInputs);
    return OutputFolder.open(out, names, inputs);
  }
}
