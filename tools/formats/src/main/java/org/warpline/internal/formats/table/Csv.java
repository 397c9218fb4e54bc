package org.warpline.internal.formats.table;

import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Cells of the tables that Warpline writes. */
public final class Csv {
  /** Digits with any decimal and thousands marks hold no operator or name, so nothing can run. */
  private static final Pattern NUMBER_OR_SIGN =
      Pattern.compile("[+-]([.,]?[0-9][0-9.,'\u2019\\h]*+([eE][+-]?[0-9]++)?)?");

  private static final Pattern FORMULA_START = Pattern.compile("[\\t\\r]|\\s*+[=+@-]");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]|^ | $");

  private Csv() {}

  /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
  public static String guard(String text) {
    boolean isFormula =
        FORMULA_START.matcher(text).lookingAt() && !NUMBER_OR_SIGN.matcher(text).matches();
    return isFormula ? "'" + text : text;
  }

  /** One line with its line break. Text is guarded and quoted; NaN and infinities are empty. */
  public static String row(List<?> cells) {
    return row(cells, ",");
  }

  /** The same, with a comma, a semicolon or a tab between the cells. */
  public static String row(List<?> cells, String separator) {
    StringJoiner line = new StringJoiner(separator, "", "\n");
    for (Object cell : cells) {
      if (cell instanceof Number number) {
        line.add(Double.isFinite(number.doubleValue()) ? number.toString() : "");
      } else {
        line.add(quote(guard(String.valueOf(cell))));
      }
    }
    return line.toString();
  }

  private static String quote(String text) {
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
