package org.warpline.internal.postprocess.cohort.model;

import java.util.List;
import java.util.regex.Pattern;
import org.warpline.internal.formats.table.TraitRules;

/** A column of the samplesheet that may explain the measurements: one cell for each sample. */
public record Variable(String name, List<String> cells) {
  public static final String GROUP = TraitRules.GROUP;

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,30}\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");

  public Variable {
    cells = cells.stream().map(String::strip).toList();
  }

  boolean isGroup() {
    return name.equals(GROUP);
  }

  boolean isKnownFor(int sample) {
    return !TraitRules.isMissing(cells.get(sample));
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }
}
