package org.warpline.internal.postprocess.apply;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.table.Csv;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.formats.table.SheetNumbers;
import org.warpline.internal.transform.GridBounds;
import org.warpline.internal.transform.Transform;

/** Points in a table as a spreadsheet saves it, with whatever other columns it has. */
final class PointTable {
  private static final List<String> AXES = List.of("x", "y", "z");
  private static final int MAX_ROWS = 5_000_000;
  private static final int DECIMALS = 6;

  /** Far beyond any image, and far below where arithmetic overflows. */
  private static final double FARTHEST_MM = 1e9;

  private final Sheet sheet;
  private final int[] columns;
  private final double[][] points;

  PointTable(Path file, @Nullable Charset codePage, Progress progress) {
    sheet =
        Sheet.read(file, AXES, MAX_ROWS, codePage == null ? Sheet.WESTERN_CODE_PAGE : codePage);
    columns = AXES.stream().mapToInt(sheet::column).toArray();
    for (String axis : AXES) {
      if (sheet.columns().stream().filter(axis::equalsIgnoreCase).count() > 1) {
        throw Failure.badFile(file, "has several columns named " + axis + ". Rename all but one.");
      }
    }
    if (sheet.codePageGuessed() && codePage == null) {
      progress.warn(
          file
              + ": is not Unicode, so its text is read as Windows-1252."
              + " Name another code page with --input-encoding.");
    }
    SheetNumbers numbers = sheet.numbers(columns);
    points = new double[3][sheet.rows().size()];
    for (int i = 0; i < sheet.rows().size(); i++) {
      Sheet.Row row = sheet.rows().get(i);
      if (row.cells().size() > sheet.columns().size()) {
        throw problem(row, "has more cells than the header. Put quotes around cells with a comma.");
      }
      for (int axis = 0; axis < 3; axis++) {
        points[axis][i] = numbers.require(row, columns[axis]);
        if (Math.abs(points[axis][i]) > FARTHEST_MM) {
          throw problem(row, AXES.get(axis) + " is too large to be a position in millimetres.");
        }
      }
    }
  }

  private Failure problem(Sheet.Row row, String cause) {
    return Failure.badFile(sheet.file(), "row " + row.number() + ": " + cause);
  }

  /** Points outside their image are mostly in LPS, in voxels or meant for the other direction. */
  void warnOfPointsOutside(Grid grid, Progress progress) {
    long outside =
        new GridBounds(grid).countOutside(points[0], points[1], points[2], points[0].length);
    if (outside > 0) {
      progress.warn(
          String.format(
              Locale.ROOT,
              "%s: %d of %d points lie outside the image that they start from."
                  + " Are they RAS millimetres, and is the direction right?",
              sheet.file(),
              outside,
              points[0].length));
    }
  }

  /** Writes the table as UTF-8 CSV or TSV, with the images of its points in their place. */
  void write(Transform map, Path file) {
    String separator = file.toString().toLowerCase(Locale.ROOT).endsWith(".tsv") ? "\t" : ",";
    double[][] mapped = {points[0].clone(), points[1].clone(), points[2].clone()};
    map.map(mapped[0], mapped[1], mapped[2], mapped[0].length);
    try (Csv out = new Csv(file, sheet.columns(), separator)) {
      for (int i = 0; i < mapped[0].length; i++) {
        String[] cells = new String[sheet.columns().size()];
        Arrays.setAll(cells, sheet.rows().get(i)::cell);
        for (int axis = 0; axis < 3; axis++) {
          cells[columns[axis]] = text(mapped[axis][i]);
        }
        out.add(List.of(cells));
      }
    }
  }

  private static String text(double mm) {
    BigDecimal rounded = BigDecimal.valueOf(mm).setScale(DECIMALS, RoundingMode.HALF_EVEN);
    return rounded.stripTrailingZeros().toPlainString();
  }
}
