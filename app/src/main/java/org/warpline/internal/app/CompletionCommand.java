package org.warpline.internal.app;

import org.warpline.internal.cli.HelpOptions;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "completion",
    description = "Print the script that completes commands and options in bash and zsh.",
    footerHeading = "%nExample:%n",
    footer = "  source <(warpline completion)")
final class CompletionCommand implements Runnable {
  @Mixin HelpOptions help = new HelpOptions();

  @Override
  public void run() {
    System.out.print(AutoComplete.bash("warpline", Warpline.parser()));
  }
}
