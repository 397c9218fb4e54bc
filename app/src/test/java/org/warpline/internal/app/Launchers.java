package org.warpline.internal.app;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.postprocess.PostprocessCommand;
import org.warpline.internal.preprocess.PreprocessCommand;
import org.warpline.internal.solver.SolveCommand;
import picocli.CommandLine;

/** The parsers behind the launchers in bin/. */
final class Launchers {
  static final List<String> NAMES =
      List.of("warpline", "warpline-preprocess", "warpline-solve", "warpline-postprocess");

  private Launchers() {}

  static CommandLine parser(String launcher) {
    return switch (launcher) {
      case "warpline" -> Warpline.parser();
      case "warpline-preprocess" -> Commands.parser(PreprocessCommand.class);
      case "warpline-solve" -> Commands.parser(SolveCommand.class);
      case "warpline-postprocess" -> Commands.parser(PostprocessCommand.class);
      default -> throw new IllegalArgumentException(launcher);
    };
  }

  /** The long options that a script gives to one of our commands, but which that command lacks. */
  static List<String> unknownOptions(String script) {
    List<String> unknown = new ArrayList<>();
    for (String call : script.replace("\\\n", " ").split("[\n|;&)]", -1)) {
      CommandLine command = null;
      for (String word : call.replaceFirst("#.*", "").strip().split("\\s+", -1)) {
        if (command == null) {
          String program = word.substring(word.lastIndexOf('/') + 1);
          command = NAMES.contains(program) ? model(program) : null;
        } else if (command.getSubcommands().containsKey(word)) {
          command = command.getSubcommands().get(word);
        } else if (word.startsWith("--") && !accepts(command, word.replaceFirst("=.*", ""))) {
          unknown.add(command.getCommandSpec().qualifiedName() + " " + word);
        }
      }
    }
    return unknown;
  }

  static CommandLine model(String launcher) {
    return launcher.equals("warpline") ? Warpline.wholeModel() : parser(launcher);
  }

  /** A command without options hands all its arguments on to another program. */
  static boolean handsOn(CommandLine command) {
    return command.getCommandSpec().options().isEmpty();
  }

  private static boolean accepts(CommandLine command, String option) {
    return handsOn(command) || command.getCommandSpec().findOption(option) != null;
  }
}
