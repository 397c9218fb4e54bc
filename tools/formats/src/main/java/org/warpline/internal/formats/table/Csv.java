package org.warpline.internal.formats.table;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.warpline.internal.core.Failures;

/** A table that Warpline writes, in UTF-8 and safe to open in a spreadsheet. */
public final class Csv implements AutoCloseable {
  private static final MathContext DIGITS = new MathContext(7);

  /** Digits with any decimal and thousands marks hold no operator or name, so nothing can run. */
  private static final Pattern NUMBER_OR_SIGN =
      Pattern.compile("[+-]([.,]?[0-9][0-9.,'\u2019\\h]*+([eE][+-]?[0-9]++)?)?");

  private static final Pattern FORMULA_START = Pattern.compile("[\\t\\r]|\\s*+[=+@-]");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]|^ | $");

  private final Path file;
  private final String separator;
  private final Writer out;

  public Csv(Path file, List<String> header) {
    this(file, header, ",");
  }

  /** With a comma, a semicolon or a tab between the cells. */
  public Csv(Path file, List<String> header, String separator) {
    this.file = file;
    this.separator = separator;
    try {
      out = Files.newBufferedWriter(file);
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
    add(header);
  }

  public void add(List<?> cells) {
    try {
      out.write(row(cells, separator));
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  /** A finite real number as a cell holds it: to seven digits. */
  public static BigDecimal rounded(double value) {
    return new BigDecimal(value, DIGITS).stripTrailingZeros();
  }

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

  public static String row(List<?> cells, String separator) {
    StringJoiner line = new StringJoiner(separator, "", "\n");
    for (Object cell : cells) {
      if (cell instanceof Double real) {
        line.add(Double.isFinite(real) ? rounded(real).toPlainString() : "");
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
