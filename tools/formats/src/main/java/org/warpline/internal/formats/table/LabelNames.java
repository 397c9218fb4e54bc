package org.warpline.internal.formats.table;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;

/**
 * The names of an atlas's labels, from a table with a header (CSV, BIDS dseg.tsv) or from lines
 * that start with the label (FreeSurfer, ITK-SNAP, plain lists).
 */
public record LabelNames(Map<Long, String> byLabel) {
  public static final LabelNames NONE = new LabelNames(Map.of());

  /** In the order in which they are preferred: "label" may head either column. */
  private static final List<String> LABEL_COLUMNS =
      List.of(
          "index",
          "id",
          "label_id",
          "label_index",
          "label_value",
          "label_number",
          "idx",
          "value",
          "number",
          "no.",
          "no",
          "label");

  private static final List<String> NAME_COLUMNS =
      List.of(
          "name",
          "label_name",
          "region_name",
          "structure_name",
          "region",
          "structure",
          "label",
          "description");

  private static final int MAX_ROWS = 1_000_000;

  /** Also as a data frame or NumPy writes a whole number, but not 1,000, which could be two. */
  private static final Pattern LABEL =
      Pattern.compile("[+-]?\\d{1,18}([.,]0{0,2})?|[+-]?\\d(\\.\\d{1,30})?[eE]\\+?[01]?\\d");

  private static final Pattern SNAP_LINE =
      Pattern.compile("(\\d+)(?:\\h++[\\d.]++){6}\\h+\"(.*)\"");
  private static final Pattern PLAIN_LINE =
      Pattern.compile("\"?([+-]?\\d++)\"?(\\h*+[,;|]|\\h)\\h*+(\\S.*)");

  /** A colour ends a line of FreeSurfer's; a tissue class or a comment may follow it. */
  private static final Pattern COLOUR = Pattern.compile("(?<=\\S)(?:\\h++\\d++){3,}+(?:\\h.*)?$");

  public static LabelNames read(Path file) {
    List<String> lines =
        SheetText.read(file, Sheet.WESTERN_CODE_PAGE).text().lines().map(String::strip).toList();
    Map<Long, String> names = new TreeMap<>();
    Optional<List<String>> header = header(lines);
    if (header.isPresent()) {
      Sheet sheet = Sheet.read(file, header.get(), MAX_ROWS);
      int label = sheet.column(header.get().getFirst());
      int name = sheet.column(header.get().getLast());
      for (Sheet.Row row : sheet.rows()) {
        // A colour such as #ff0000 may come first.
        if (!row.cell(0).startsWith("#") || row.cell(0).matches("#\\p{XDigit}{6,8}")) {
          put(names, row.cell(label), row.cell(name), file, "row " + row.number());
        }
      }
    } else {
      for (int i = 0; i < lines.size(); i++) {
        readLine(names, lines.get(i), file, "line " + (i + 1));
      }
    }
    if (names.isEmpty()) {
      throw Failure.badFile(file, "names no label.");
    }
    return new LabelNames(names);
  }

  public boolean isEmpty() {
    return byLabel.isEmpty();
  }

  /** For a table's cell: empty if the label has no name. */
  public String name(long label) {
    return byLabel.getOrDefault(label, "");
  }

  /** For a reader: its name, or else "label 7". */
  public String title(long label) {
    return byLabel.getOrDefault(label, "label " + label);
  }

  /** The two columns, if some line names them. */
  private static Optional<List<String>> header(List<String> lines) {
    for (String line : lines) {
      // FreeSurfer's own heading is a comment that lines of spaces follow.
      if (line.startsWith("#") && !line.matches("#\\h*\\w+[,;].*")) {
        continue;
      }
      List<String> keys =
          Stream.of(line.split("[,;\t|]", -1))
              .map(cell -> Sheet.key(cell.replaceAll("^[#\"\\h]+|[\"\\h\\p{Cf}]+$", "")))
              .toList();
      for (String label : LABEL_COLUMNS) {
        for (String name : NAME_COLUMNS) {
          if (!label.equals(name) && keys.contains(label) && keys.contains(name)) {
            return Optional.of(List.of(label, name));
          }
        }
      }
    }
    return Optional.empty();
  }

  private static void readLine(Map<Long, String> names, String line, Path file, String place) {
    Matcher snap = SNAP_LINE.matcher(line);
    Matcher plain = PLAIN_LINE.matcher(line);
    if (snap.matches()) {
      put(names, snap.group(1), snap.group(2), file, place);
    } else if (plain.matches()) {
      put(names, plain.group(1), firstCell(plain.group(3), plain.group(2).strip()), file, place);
    } else if (!line.startsWith("#") && !line.matches("[,;\\h]*")) {
      throw Failure.badFile(
          file,
          place
              + ": is not a label and its name. A table needs a header with the columns index (or id, label) and name.");
    }
  }

  private static String firstCell(String rest, String separator) {
    if (rest.startsWith("\"")) {
      return rest.replaceFirst("^\"((?:[^\"]++|\"\")*+)\".*", "$1").replace("\"\"", "\"");
    }
    return separator.isEmpty()
        ? COLOUR.matcher(rest.split("\t", -1)[0]).replaceFirst("")
        : rest.split(Pattern.quote(separator), -1)[0];
  }

  private static void put(
      Map<Long, String> names, String label, String written, Path file, String place) {
    BigDecimal number =
        LABEL.matcher(label).matches() ? new BigDecimal(label.replace(',', '.')) : null;
    if (number == null || number.stripTrailingZeros().scale() > 0) {
      throw Failure.badFile(file, place + ": the label '" + label + "' is not a whole number.");
    }
    String name =
        Normalizer.normalize(written, Normalizer.Form.NFC).replaceAll("[\\p{Cc}\\h]+", " ").strip();
    if (!TraitRules.isMissing(name)) {
      String earlier = names.put(number.longValue(), name);
      if (earlier != null && !earlier.equals(name)) {
        throw Failure.badFile(
            file,
            place + ": label " + label + " is '" + name + "', but earlier '" + earlier + "'.");
      }
    }
  }
}
