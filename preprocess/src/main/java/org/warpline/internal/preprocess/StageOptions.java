package org.warpline.internal.preprocess;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.output.OutputFolder;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that preparing a pair and preparing a reference share. */
final class StageOptions {
  @Option(
      names = "--fixed",
      paramLabel = "IMAGE",
      description = "The fixed image. Repeat it for further channels.")
  List<Path> fixed = new ArrayList<>();

  @Option(
      names = "--fixed-mask",
      paramLabel = "MASK",
      description = "Where the fixed image counts; on any grid.")
  @Nullable Path fixedMask;

  @Option(names = "--out", paramLabel = "DIR", description = "The folder to write.")
  private @Nullable Path out;

  @Mixin CommonOptions common = new CommonOptions(SharedOptions.MAP, PreprocessOptions.GROUP);

  PreprocessSettings settings() {
    return PreprocessSettings.of(common.values());
  }

  /** Opens --out for the named files. */
  OutputFolder open(List<String> names, List<Path> otherInputs) {
    // Not `required`: picocli would then ask the parent command of `reference` for it too.
    if (out == null) {
      throw Failure.badCall("--out is missing: name the folder to write");
    }
    List<Path> inputs = new ArrayList<>(fixed);
    if (fixedMask != null) {
      inputs.add(fixedMask);
    }
    inputs.addAll(common.values().files(PreprocessOptions.GROUP).values());
    inputs.addAll(otherInputs);
    return OutputFolder.open(out, names, inputs);
  }
}
