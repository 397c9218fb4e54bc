package org.warpline.internal.postprocess.cohort.table;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.table.Sheet;

/** A table with one row for each sample. Rows come in the order of their keys, not the file's. */
public final class Manifest {
  public static final String SAMPLE = "sample";
  public static final String ID = "id";

  private static final int MAX_ROWS = 1_000_000;

  private final Sheet sheet;

  private Manifest(Sheet sheet) {
    this.sheet = sheet;
  }

  public static Manifest read(Path file, String... requiredColumns) {
    return new Manifest(Sheet.read(file, List.of(requiredColumns), MAX_ROWS));
  }

  public Sheet sheet() {
    return sheet;
  }

  public boolean has(String column) {
    return sheet.column(column) >= 0;
  }

  /** The rows by the sample's name or, without names, by its id. */
  public SortedMap<String, Entry> entries() {
    return entriesBy(has(ID) && !has(SAMPLE) ? ID : SAMPLE);
  }

  /** The rows by a column that every row fills, each in its own way. */
  public SortedMap<String, Entry> entriesBy(String column) {
    if (!has(column)) {
      throw Failure.badFile(sheet.file(), "the header has no column " + column + ".");
    }
    int index = sheet.column(column);
    SortedMap<String, Entry> entries = new TreeMap<>();
    for (Sheet.Row row : sheet.rows()) {
      Entry entry = new Entry(sheet, row);
      if (row.cell(index).isEmpty()) {
        throw entry.bad("the " + column + " is empty.");
      }
      Entry earlier = entries.put(entry.key(column), entry);
      if (earlier != null) {
        throw entry.bad("'" + row.cell(index) + "' is also in row " + earlier.row.number() + ".");
      }
    }
    return entries;
  }

  /** One row. */
  public record Entry(Sheet sheet, Sheet.Row row) {
    /** The cell; empty if there is no such column. */
    public String text(String column) {
      return row.cell(sheet.column(column));
    }

    /** The cell as rows are matched by it, however its accents are composed. */
    public String key(String column) {
      return Normalizer.normalize(text(column), Normalizer.Form.NFC);
    }

    /** The file that a cell names, starting at the manifest's folder. */
    public Optional<Path> path(String column) {
      try {
        return Optional.of(text(column))
            .filter(cell -> !cell.isEmpty())
            .map(sheet.file()::resolveSibling);
      } catch (InvalidPathException e) {
        throw bad("the " + column + " is not a path: " + e.getReason() + ".");
      }
    }

    public Path requiredPath(String column) {
      return path(column).orElseThrow(() -> bad("the " + column + " is empty."));
    }

    private Failure bad(String problem) {
      return Failure.badFile(sheet.file(), "row " + row.number() + ": " + problem);
    }
  }
}
