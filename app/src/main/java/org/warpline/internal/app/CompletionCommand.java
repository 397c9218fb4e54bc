package org.warpline.internal.app;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.warpline.internal.cli.HelpOptions;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

@Command(
    name = "completion",
    description = "Print the script that completes commands and options in bash and zsh.",
    footerHeading = "%nExample:%n",
    footer = "  source <(warpline completion)")
final class CompletionCommand implements Runnable {
  @Mixin HelpOptions help = new HelpOptions();

  @Override
  public void run() {
    CommandLine parser = Warpline.wholeModel();
    offerValuesAsTyped(parser);
    System.out.print(AutoComplete.bash("warpline", parser));
  }

  /** Picocli lists enums in capitals, and mixes up the values of options that share a label. */
  private static void offerValuesAsTyped(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    for (OptionSpec option : List.copyOf(spec.options())) {
      if (option.completionCandidates() != null && option.group() == null) {
        List<String> values = new ArrayList<>();
        for (String value : option.completionCandidates()) {
          values.add(value.toLowerCase(Locale.ROOT));
        }
        String label = option.longestName().substring("--".length());
        spec.remove(option);
        spec.addOption(option.toBuilder().paramLabel(label).completionCandidates(values).build());
      }
    }
    command.getSubcommands().values().forEach(CompletionCommand::offerValuesAsTyped);
  }
}
