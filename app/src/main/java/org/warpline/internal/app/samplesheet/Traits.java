package org.warpline.internal.app.samplesheet;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import org.warpline.internal.cli.sheet.Sheet;
import org.warpline.internal.cli.sheet.SheetNumbers;
import org.warpline.internal.volume.image.ImageFiles;

/** The group and the covariates of a table's rows. */
final class Traits {
  static final String GROUP = "group";

  /** They identify a row and explain nothing. */
  private static final Set<String> NO_TRAITS =
      Set.of("", "sample", "participant_id", "id", "row", "folder");

  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "-", ".");

  private final Map<Long, Map<String, String>> byRow = new HashMap<>();
  private final Sheet sheet;
  private final Function<Sheet.Row, Place> places;
  private final Findings findings;

  /** Reads them. The covariates are those that the model will use; none named means all. */
  Traits(
      Sheet sheet, List<String> covariates, Function<Sheet.Row, Place> places, Findings findings) {
    this.sheet = sheet;
    this.places = places;
    this.findings = findings;
    List<String> chosen = covariates.stream().map(Sheet::key).toList();
    int[] columns = traitColumns().stream().mapToInt(Integer::intValue).toArray();
    SheetNumbers numbers = sheet.numbers(columns);
    for (int column : columns) {
      String name = Sheet.key(sheet.header().cell(column));
      List<Sheet.Row> known = rowsWithValue(column);
      long numeric =
          known.stream().filter(row -> SheetNumbers.looksNumeric(row.cell(column))).count();
      boolean modelled = chosen.isEmpty() ? sheet.column(GROUP) >= 0 : chosen.contains(name);
      if (!name.equals(GROUP) && 2 * numeric >= known.size() && modelled) {
        readNumbers(name, column, known, numbers);
      } else {
        readText(name, column, known);
      }
    }
  }

  static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  Map<String, String> of(Sheet.Row row) {
    return byRow.getOrDefault(row.number(), Map.of());
  }

  private List<Integer> traitColumns() {
    List<Integer> columns = new ArrayList<>();
    for (int column = 0; column < sheet.columns().size(); column++) {
      int index = column;
      String name = Sheet.key(sheet.header().cell(column));
      if (NO_TRAITS.contains(name) || name.startsWith("_") || FileRole.columns().contains(name)) {
        continue;
      }
      if (sheet.rows().stream().anyMatch(row -> ImageFiles.isImageName(row.cell(index)))) {
        findings.warn(
            "the column '"
                + sheet.header().cell(column)
                + "' names images but is not used."
                + " The columns for files are "
                + String.join(", ", FileRole.columns())
                + ".");
      } else {
        columns.add(column);
      }
    }
    return columns;
  }

  private List<Sheet.Row> rowsWithValue(int column) {
    return sheet.rows().stream().filter(row -> !isMissing(row.cell(column))).toList();
  }

  private void readNumbers(String name, int column, List<Sheet.Row> rows, SheetNumbers numbers) {
    for (Sheet.Row row : rows) {
      OptionalDouble value = numbers.parse(row.cell(column));
      if (value.isPresent()) {
        put(
            row,
            name,
            BigDecimal.valueOf(value.getAsDouble()).stripTrailingZeros().toPlainString());
      } else {
        String advice = ". Mend it, or leave the column out with --covariates.";
        findings.problem(
            places.apply(row), name + " " + SheetNumbers.whyNot(row.cell(column)) + advice);
      }
    }
  }

  /** "Control" and "control" are one group. Their spelling does not depend on the rows' order. */
  private void readText(String name, int column, List<Sheet.Row> rows) {
    Map<String, String> spellings = new HashMap<>();
    for (Sheet.Row row : rows) {
      String cell = category(row.cell(column));
      spellings.merge(SampleChecks.folded(cell), cell, (a, b) -> a.compareTo(b) >= 0 ? a : b);
    }
    for (Sheet.Row row : rows) {
      put(row, name, spellings.getOrDefault(SampleChecks.folded(category(row.cell(column))), ""));
    }
  }

  /** Without the slips that would make a group of one: full-width letters, a closing full stop. */
  private static String category(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFKC).replaceFirst("(?<=\\p{L})\\.$", "");
  }

  private void put(Sheet.Row row, String name, String value) {
    byRow.computeIfAbsent(row.number(), number -> new LinkedHashMap<>()).put(name, value);
  }
}
