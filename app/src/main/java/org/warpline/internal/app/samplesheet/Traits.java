package org.warpline.internal.app.samplesheet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.warpline.internal.formats.table.FileRole;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.formats.table.SheetNumbers;
import org.warpline.internal.formats.table.TraitRules;

/** The group and the covariates of a table's rows. */
final class Traits {
  private final Map<Long, Map<String, String>> byRow = new HashMap<>();
  private final Sheet sheet;
  private final Function<Sheet.Row, Place> places;
  private final Findings findings;

  /** Reads them all, and checks those that the model will use. */
  Traits(Sheet sheet, Covariates covariates, Function<Sheet.Row, Place> places, Findings findings) {
    this.sheet = sheet;
    this.places = places;
    this.findings = findings;

    int[] columns = TraitRules.columns(sheet, this::warnOfUnusedImages);
    SheetNumbers numbers = sheet.numbers(columns);
    for (int column : columns) {
      String name = Sheet.key(sheet.header().cell(column));
      List<Sheet.Row> known = rowsWithValue(column);
      long numeric =
          known.stream()
              .filter(row -> SheetNumbers.looksNumeric(TraitRules.uncapped(name, row.cell(column))))
              .count();
      boolean isTime = covariates.longitudinal() && List.of(Subjects.TIME, "age").contains(name);
      boolean modelled = isTime || covariates.isModelled(name);
      if (covariates.longitudinal() && name.equals(Subjects.SUBJECT)) {
        known.forEach(row -> put(row, name, row.cell(column)));
      } else if (!name.equals(TraitRules.GROUP) && 2 * numeric >= known.size() && modelled) {
        readNumbers(name, column, known, numbers);
      } else {
        readText(name, column, known);
      }
    }
  }

  Map<String, String> of(Sheet.Row row) {
    return byRow.getOrDefault(row.number(), Map.of());
  }

  private void warnOfUnusedImages(String column) {
    findings.warn(
        "the column '"
            + column
            + "' names images but is not used. The columns for files are "
            + String.join(", ", FileRole.COLUMNS)
            + ".");
  }

  private List<Sheet.Row> rowsWithValue(int column) {
    return sheet.rows().stream().filter(row -> !TraitRules.isMissing(row.cell(column))).toList();
  }

  private void readNumbers(String name, int column, List<Sheet.Row> rows, SheetNumbers numbers) {
    List<String> capped = new ArrayList<>();
    for (Sheet.Row row : rows) {
      String cell = TraitRules.uncapped(name, row.cell(column));
      if (!cell.equals(row.cell(column))) {
        capped.add(places.apply(row).text());
      }
      OptionalDouble value = numbers.parse(cell);
      if (value.isPresent()) {
        put(row, name, TraitRules.plain(value.getAsDouble()));
      } else {
        String advice = ". Mend it, or leave the column out with --covariates.";
        findings.problem(
            places.apply(row), name + " " + SheetNumbers.whyNot(row.cell(column)) + advice);
      }
    }
    findings.warnOf(capped, name + " is capped, as in 89+, and counts as that number.");
  }

  private void readText(String name, int column, List<Sheet.Row> rows) {
    UnaryOperator<String> categories = TraitRules.categories(sheet, column);
    rows.forEach(row -> put(row, name, categories.apply(row.cell(column))));
  }

  private void put(Sheet.Row row, String name, String value) {
    byRow.computeIfAbsent(row.number(), number -> new LinkedHashMap<>()).put(name, value);
  }
}
