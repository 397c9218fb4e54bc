package org.warpline.internal.app.samplesheet;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.warpline.internal.core.Failure;

/** What is wrong with a cohort's input, gathered so that the user sees all of it at once. */
public final class Findings {
  private static final int NAMES_IN_A_WARNING = 8;

  private record Problem(Place place, String text) {}

  private final List<Problem> problems = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  public void problem(Place place, String text) {
    problems.add(new Problem(place, text));
  }

  public void warn(String text) {
    warnings.add(printable(text));
  }

  /** One warning for all that it concerns, and none if there are none. */
  void warnOf(List<String> concerned, String text) {
    if (!concerned.isEmpty()) {
      int shown = Math.min(concerned.size(), NAMES_IN_A_WARNING);
      String rest = shown < concerned.size() ? " and " + (concerned.size() - shown) + " more" : "";
      warn(String.join(", ", concerned.subList(0, shown)) + rest + ": " + text);
    }
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Ends the command if there is any problem. */
  public void refuseIfAny(Path input) {
    if (problems.isEmpty()) {
      return;
    }
    StringBuilder message = new StringBuilder();
    message.append(problems.size()).append(problems.size() == 1 ? " problem" : " problems");
    message.append("; no job was started.");
    problems.sort(Comparator.comparingLong(problem -> problem.place().order()));
    for (Problem problem : problems) {
      String place = problem.place().text();
      message
          .append("\n  ")
          .append(printable((place.isEmpty() ? "" : place + ": ") + problem.text()));
    }
    warnings.forEach(warning -> message.append("\nwarning: ").append(warning));
    throw Failure.badFile(input, message.toString());
  }

  /** A failure that ends the checks, with the problems that were found before it. */
  public Failure besides(Failure last) {
    String earlier =
        problems.stream()
            .map(problem -> "\n  " + printable(problem.text()))
            .collect(Collectors.joining());
    return new Failure(last.exitCode(), last.getMessage() + earlier, last);
  }

  /** A cell must not steer the terminal. */
  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
