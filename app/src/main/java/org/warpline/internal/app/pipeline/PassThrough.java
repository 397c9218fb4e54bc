package org.warpline.internal.app.pipeline;

import java.util.Arrays;
import java.util.Map;
import java.util.Stack;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Hands a command all its arguments as they are, unless they ask for its help or version. */
final class PassThrough implements IParameterPreprocessor {
  @Override
  @SuppressWarnings("JdkObsolete") // picocli's signature
  public boolean preprocess(
      Stack<String> arguments, CommandSpec command, ArgSpec unused, Map<String, Object> info) {
    String asked =
        command.options().stream()
            .filter(option -> option.usageHelp() || option.versionHelp())
            .flatMap(option -> Arrays.stream(option.names()))
            .filter(arguments::contains)
            .findFirst()
            .orElse(null);
    if (asked == null) {
      arguments.push("--");
    } else {
      // Left to itself, picocli prints this help without the options that the transformer adds.
      if (command.modelTransformer() != null) {
        command.modelTransformer().transform(command);
      }
      arguments.clear();
      arguments.push(asked);
    }
    return false;
  }
}
