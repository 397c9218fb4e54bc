package org.warpline.internal.postprocess.cohort.model;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** A column of the samplesheet that may explain the measurements: one cell for each sample. */
public record Variable(String name, List<String> cells) {
  public static final String GROUP = "group";

  private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null", ".");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,30}\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");

  public Variable {
    cells = cells.stream().map(String::strip).toList();
  }

  boolean isGroup() {
    return name.equals(GROUP);
  }

  boolean isKnownFor(int sample) {
    return !MISSING.contains(cells.get(sample).toLowerCase(Locale.ROOT));
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }
}
