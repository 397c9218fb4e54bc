package org.warpline.internal.cli;

import picocli.CommandLine.Option;

/** The --preset option. A command mixes it in once and hands the value to each stage. */
public final class PresetOption {
  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "fast, default, accurate, or paper for the published method unchanged.")
  private Preset preset = Preset.DEFAULT;

  public Preset preset() {
    return preset;
  }
}
