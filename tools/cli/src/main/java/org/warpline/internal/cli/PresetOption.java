package org.warpline.internal.cli;

import java.util.Iterator;
import java.util.Locale;
import java.util.stream.Stream;
import org.warpline.internal.core.Preset;
import picocli.CommandLine.Option;

/** The --preset option. A command mixes it in once and hands the value to each stage. */
public final class PresetOption {
  @Option(
      names = "--preset",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "fast, default, accurate, or paper for the published method unchanged.")
  private Preset preset = Preset.DEFAULT;

  public Preset preset() {
    return preset;
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(Preset.values()).map(one -> one.name().toLowerCase(Locale.ROOT)).iterator();
    }
  }
}
