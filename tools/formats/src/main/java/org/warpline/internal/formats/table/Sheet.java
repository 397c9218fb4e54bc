package org.warpline.internal.formats.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.warpline.internal.core.Failure;

/**
 * A table with a header, without the title, blank rows and stray spaces around its cells.
 *
 * @param header the column names as written, up to the last that is not empty
 * @param codePageGuessed whether the file was not Unicode
 */
public record Sheet(
    Path file, Row header, List<Row> rows, char separator, boolean codePageGuessed) {
  public static final Charset WESTERN_CODE_PAGE = Charset.forName("windows-1252");

  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final int MAX_TITLE_ROWS = 100;
  private static final Pattern WORD_BREAK = Pattern.compile("[\\h_-]+");

  /**
   * One row that is not blank.
   *
   * @param number as a spreadsheet shows it: the file's first row is 1
   * @param cells up to the last that is not empty, so maybe more or fewer than the header has
   * @param width how many cells the file has for it, empty ones included
   */
  public record Row(long number, List<String> cells, int width) {
    /** The cell, or "" where the row is short or the column is -1. */
    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
  }

  /** Reads a table whose header is the first row with all the required names, in any case. */
  public static Sheet read(Path file, List<String> required, int maxRows) {
    return read(file, required, maxRows, WESTERN_CODE_PAGE);
  }

  /** The same, with the code page to assume if the file is not Unicode. */
  public static Sheet read(Path file, List<String> required, int maxRows, Charset codePage) {
    SheetText decoded = SheetText.read(file, codePage);
    if (decoded.text().isBlank()) {
      throw Failure.badFile(file, "is empty. It needs the columns " + String.join(", ", required));
    }
    List<Row> nearest = new ArrayList<>();
    // A comment is the header only if no plain row is.
    for (boolean inComment : new boolean[] {false, true}) {
      for (char separator : SEPARATORS) {
        for (Row written : top(file, decoded.text(), separator)) {
          Row row = inComment ? uncommented(written) : written;
          if (missing(row, required).isEmpty()) {
            List<Row> rows = below(file, decoded.text(), separator, written, maxRows);
            return new Sheet(file, row, rows, separator, decoded.guessed());
          }
          nearest.add(row);
        }
      }
    }
    throw noHeader(file, nearest, required);
  }

  /** A column name as it is compared: lower case, with "_" between its words. */
  public static String key(String name) {
    return WORD_BREAK
        .matcher(Normalizer.normalize(name, Normalizer.Form.NFC))
        .replaceAll("_")
        .toLowerCase(Locale.ROOT);
  }

  public List<String> columns() {
    return header.cells();
  }

  /** The index of the first column of that name in any letter case, or -1. */
  public int column(String name) {
    return columns().stream().map(Sheet::key).toList().indexOf(key(name));
  }

  /** A reader of this sheet's numbers, which learns the decimal mark from these columns. */
  public SheetNumbers numbers(int... columns) {
    return new SheetNumbers(this, columns);
  }

  /** NumPy writes its header as a comment. */
  private static Row uncommented(Row row) {
    List<String> cells = new ArrayList<>(row.cells());
    cells.set(0, cells.getFirst().replaceFirst("^#\\h*", ""));
    return new Row(row.number(), List.copyOf(cells), row.width());
  }

  private static List<Row> top(Path file, String text, char separator) {
    List<Row> rows = new ArrayList<>();
    try {
      scan(file, text, separator, row -> rows.add(row) && rows.size() < MAX_TITLE_ROWS);
      return rows;
    } catch (Failure wrongSeparator) {
      // Quotes only pair up with the right separator; real damage is reported by the full scan.
      return rows;
    }
  }

  private static List<Row> below(Path file, String text, char separator, Row header, int maxRows) {
    List<Row> rows = new ArrayList<>();
    scan(
        file,
        text,
        separator,
        row -> {
          // Sheets that were joined end to end repeat their header.
          if (row.number() > header.number() && !row.cells().equals(header.cells())) {
            rows.add(row);
          }
          return rows.size() <= maxRows;
        });
    if (rows.size() > maxRows) {
      throw Failure.badFile(file, "has more than the limit of " + maxRows + " rows. Split it.");
    }
    return List.copyOf(rows);
  }

  private static void scan(Path file, String text, char separator, Predicate<Row> wantsMore) {
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true).get();
    long number = 0;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        number++;
        List<String> cells = cellsOf(record);
        if (!cells.isEmpty() && !wantsMore.test(new Row(number, cells, record.size()))) {
          return;
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw Failure.badFile(
          file,
          "row "
              + (number + 1)
              + ": a cell starts with a quote but does not end with one."
              + " Inside quotes, write a quote twice.");
    }
  }

  private static List<String> cellsOf(CSVRecord record) {
    List<String> cells = new ArrayList<>(record.size());
    record.forEach(cell -> cells.add(clean(cell)));
    while (!cells.isEmpty() && cells.getLast().isEmpty()) {
      cells.removeLast();
    }
    return List.copyOf(cells);
  }

  private static String clean(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isInvisible(cell.charAt(start))) {
      start++;
    }
    while (start < end && isInvisible(cell.charAt(end - 1))) {
      end--;
    }
    // ="007" is how exports keep a spreadsheet from dropping the zeros.
    boolean keptAsText = cell.startsWith("=\"", start) && cell.indexOf('"', start + 2) == end - 1;
    return keptAsText ? cell.substring(start + 2, end - 1) : cell.substring(start, end);
  }

  private static boolean isInvisible(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || Character.getType(c) == Character.FORMAT;
  }

  private static List<String> missing(Row row, List<String> required) {
    List<String> keys = row.cells().stream().map(Sheet::key).toList();
    return required.stream().filter(name -> !keys.contains(key(name))).toList();
  }

  private static Failure noHeader(Path file, List<Row> candidates, List<String> required) {
    String problem = "has no header row with the columns " + String.join(", ", required) + ".";
    int fewest = required.size();
    for (Row row : candidates) {
      List<String> missing = missing(row, required);
      if (missing.size() < fewest) {
        fewest = missing.size();
        problem =
            "row "
                + row.number()
                + ": the header has no column "
                + String.join(", ", missing)
                + ".";
      }
    }
    return Failure.badFile(file, problem);
  }
}
