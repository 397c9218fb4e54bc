package org.warpline.internal.formats.table;

import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.warpline.internal.core.Failure;

/** Numbers with a decimal point or comma, and with or without marks between the thousands. */
public final class SheetNumbers {
  private static final Pattern WITH_POINT = written("\\.", ",");
  private static final Pattern WITH_COMMA = written(",", "\\.");

  private final Sheet sheet;
  private final boolean pointSeen;
  private final boolean commaSeen;

  /** Whether a cell such as 1,234.5 shows that this sheet marks its thousands. */
  private final boolean thousandsSeen;

  SheetNumbers(Sheet sheet, int... columns) {
    boolean point = false;
    boolean comma = false;
    boolean thousands = false;
    for (Sheet.Row row : sheet.rows()) {
      for (int column : columns) {
        String cell = row.cell(column);
        boolean fitsPoint = WITH_POINT.matcher(cell).matches();
        boolean fitsComma = WITH_COMMA.matcher(cell).matches();
        point |= fitsPoint && !fitsComma;
        comma |= fitsComma && !fitsPoint;
        thousands |= fitsPoint != fitsComma && cell.contains(fitsPoint ? "," : ".");
      }
    }
    this.sheet = sheet;
    this.pointSeen = point;
    this.commaSeen = comma;
    this.thousandsSeen = thousands;
  }

  private static Pattern written(String decimal, String thousands) {
    String whole = "(?:[1-9]\\d{0,2}(?:[" + thousands + "\\h'\u2019]\\d{3}){1,6}|\\d++)";
    String digits = "(?:" + whole + "(?:" + decimal + "\\d*+)?|" + decimal + "\\d++)";
    return Pattern.compile("[-+\u2212]?" + digits + "(?:[eE][-+]?\\d{1,3})?");
  }

  /** Whether the text is written as a number, be it an ambiguous one. */
  public static boolean looksNumeric(String cell) {
    return WITH_POINT.matcher(cell).matches() || WITH_COMMA.matcher(cell).matches();
  }

  /** The cell's value; empty if it is no finite number, or could be two, such as "1,234". */
  public OptionalDouble parse(String cell) {
    boolean fitsPoint = WITH_POINT.matcher(cell).matches();
    boolean fitsComma = WITH_COMMA.matcher(cell).matches();
    if (fitsPoint && fitsComma && cell.contains(".")) {
      fitsPoint = pointSeen || !commaSeen;
      fitsComma = !fitsPoint && thousandsSeen;
    } else if (fitsPoint && fitsComma && cell.contains(",")) {
      fitsComma = commaSeen || (!pointSeen && sheet.separator() == ';');
      fitsPoint = !fitsComma && thousandsSeen;
    }
    return fitsPoint || fitsComma ? valueOf(cell, fitsPoint ? '.' : ',') : OptionalDouble.empty();
  }

  private static OptionalDouble valueOf(String cell, char decimalMark) {
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == decimalMark) {
        plain.append('.');
      } else if (c == '\u2212') {
        plain.append('-');
      } else if (Character.isLetterOrDigit(c) || c == '-') {
        plain.append(c);
      }
    }
    double value = Double.parseDouble(plain.toString());
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** Why {@link #parse} gave nothing for this cell. */
  public static String whyNot(String cell) {
    if (cell.isEmpty()) {
      return "is empty";
    }
    return looksNumeric(cell) && !cell.contains("e") && !cell.contains("E")
        ? "'" + cell + "' may have a decimal mark or a thousands mark. Write it without the latter"
        : "'" + cell + "' is not a number";
  }

  /** The cell's value, or a failure that names file, row and column. */
  public double require(Sheet.Row row, int column) {
    String cell = row.cell(column);
    OptionalDouble value = parse(cell);
    if (value.isEmpty()) {
      String name = sheet.header().cell(column);
      throw Failure.badFile(
          sheet.file(), "row " + row.number() + ": " + name + " " + whyNot(cell) + ".");
    }
    return value.getAsDouble();
  }
}
