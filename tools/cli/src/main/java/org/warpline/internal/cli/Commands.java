package org.warpline.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a picocli command so that every end is an exit code and at most a short message. */
public final class Commands {
  private static final int HELP_WIDTH = 100;
  private static final Pattern ENUM_VALUES =
      Pattern.compile("one of \\[([\\w, ]+)] \\(case-insensitive\\)");

  private Commands() {}

  /** Parses the arguments, calls the command and returns the exit code for the process. */
  public static int run(Object command, String... args) {
    return run(parser(command), args);
  }

  /** The same for a {@link #parser} that the caller has adjusted, as with another error stream. */
  public static int run(CommandLine parser, String... args) {
    // Libraries format numbers and fold case in the default locale.
    Locale.setDefault(Locale.ROOT);
    HeapWatcher.startIfWanted();
    try {
      return new CommandLine.RunLast().execute(parser.parseArgs(args));
    } catch (ParameterException wrongCall) {
      explain(wrongCall, parser.getErr());
      return Failure.BAD_INPUT;
    } catch (RuntimeException | Error thrown) {
      Failure failure =
          Failures.explain(
              thrown instanceof CommandLine.ExecutionException && thrown.getCause() != null
                  ? thrown.getCause()
                  : thrown);
      PrintWriter err = parser.getErr();
      err.println(ProgressBar.eraseOnTerminal() + "error: " + failure.getMessage());
      if (List.of(args).contains("--verbose")) {
        thrown.printStackTrace(err);
      }
      err.flush();
      return failure.exitCode();
    }
  }

  /** The parser with the habits that all commands share. */
  public static CommandLine parser(Object command) {
    CommandLine parser = command instanceof CommandLine given ? given : new CommandLine(command);
    return parser
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false) // "@scan.nii" is a file name
        .setAllowSubcommandsAsOptionParameters(true) // and "cohort" may be a folder's
        .setUsageHelpLongOptionsMaxWidth(28)
        .setUsageHelpWidth(HELP_WIDTH);
  }

  private static void explain(ParameterException wrongCall, PrintWriter err) {
    // Picocli lists the values of an enum in capitals.
    String message =
        ENUM_VALUES
            .matcher(String.valueOf(wrongCall.getMessage()))
            .replaceFirst(values -> "one of " + values.group(1).toLowerCase(Locale.ROOT));
    err.println(
        "error: " + (wrongCall.getCause() instanceof Failure cause ? cause.getMessage() : message));
    String advice =
        "See '" + wrongCall.getCommandLine().getCommandSpec().qualifiedName() + " --help'.";
    if (wrongCall instanceof UnmatchedArgumentException unmatched) {
      List<String> near = unmatched.getSuggestions();
      if (!near.isEmpty()) {
        advice = "Did you mean " + String.join(" or ", near) + "? " + advice;
      }
    }
    err.println(advice);
    err.flush();
  }
}
