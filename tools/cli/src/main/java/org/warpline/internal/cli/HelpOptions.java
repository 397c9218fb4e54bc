package org.warpline.internal.cli;

import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command. {@link CommonOptions} includes them. */
@Command(
    versionProvider = HelpOptions.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true)
public final class HelpOptions {
  @Mixin private Flags verbosity = new Flags(SharedOptions.VERBOSITY);

  @Option(
      names = {"-h", "--help"},
      order = 903,
      usageHelp = true,
      description = "Print this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      order = 904,
      versionHelp = true,
      description = "Print the version.")
  boolean version;

  public boolean verbose() {
    return values().get(SharedOptions.VERBOSE);
  }

  OptionValues values() {
    return verbosity.values();
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"warpline " + Provenance.version()};
    }
  }
}
