package org.warpline.internal.formats.points;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.table.Csv;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.formats.table.SheetNumbers;

/**
 * Points in a table as a spreadsheet saves it, with whatever other columns it has. Slicer's .fcsv
 * is such a table below three comments, one of which names its system.
 */
final class PointTable extends PointFile {
  private static final List<String> XYZ = List.of("x", "y", "z");
  private static final List<String> LPS = List.of("l", "p", "s");
  private static final List<String> RAS = List.of("r", "a", "s");
  private static final int HEAD_BYTES = 1 << 14;
  private static final Pattern SYSTEM = Pattern.compile("(?i)#\\W*CoordinateSystem\\W*=\\W*(\\w+)");
  private static final Pattern VERSION =
      Pattern.compile("(?i)Markups fiducial file version\\W*=\\W*([0-9.]+)");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand|sub)[ -]?)?(totals?|sum)\\h*:?");

  private final Sheet sheet;
  private final int[] columns;
  private final List<Sheet.Row> rows;
  private final Coordinates system;

  /** The start of the file, whose comments are ASCII in any encoding once zeros are dropped. */
  private final String head;

  PointTable(
      Path file, @Nullable Coordinates asked, @Nullable Charset codePage, Progress progress) {
    super(file);
    sheet = sheet(codePage == null ? Sheet.WESTERN_CODE_PAGE : codePage);
    head = head();
    List<String> axes = Stream.of(XYZ, LPS, RAS).filter(this::has).findFirst().orElseThrow();
    columns = axes.stream().mapToInt(sheet::column).toArray();
    for (String axis : axes) {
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
    if (Stream.of(XYZ, LPS, RAS).filter(this::has).count() > 1) {
      progress.warn(
          file
              + ": has several sets of coordinates; only "
              + String.join(",", axes)
              + " are moved");
    }
    system = system(axes, asked, progress);
    rows = sheet.rows().stream().filter(row -> !isTotal(row)).toList();
    if (rows.size() < sheet.rows().size()) {
      long first = sheet.rows().stream().filter(this::isTotal).findFirst().orElseThrow().number();
      progress.warn(
          file + ": row " + first + " is a total and no point; every such row is left out");
    }
    Affine toRas = system.toRas(file, null);
    hold(values(), _ -> toRas);
  }

  private Sheet sheet(Charset codePage) {
    try {
      return Sheet.read(file, XYZ, MAX_POINTS, codePage);
    } catch (Failure withoutXyz) {
      for (List<String> axes : List.of(LPS, RAS)) {
        try {
          return Sheet.read(file, axes, MAX_POINTS, codePage);
        } catch (Failure withoutThese) {
          withoutXyz.addSuppressed(withoutThese);
        }
      }
      throw withoutXyz;
    }
  }

  private String head() {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1).replace("\0", "");
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }

  private boolean has(List<String> names) {
    return names.stream().allMatch(name -> sheet.column(name) >= 0);
  }

  private boolean isFcsv() {
    return sheet.columns().getFirst().matches("(?i)#\\h*columns\\h*=.*");
  }

  private Coordinates system(List<String> axes, @Nullable Coordinates asked, Progress progress) {
    if (!axes.equals(XYZ)) {
      return Coordinates.agreed(file, axes.equals(LPS) ? Coordinates.LPS : Coordinates.RAS, asked);
    }
    Matcher comment = SYSTEM.matcher(head);
    if (comment.find()) {
      Coordinates stated =
          switch (comment.group(1).toUpperCase(Locale.ROOT)) {
            case "RAS", "0" -> Coordinates.RAS;
            case "LPS", "1" -> Coordinates.LPS;
            default ->
                throw Failure.badFile(
                    file,
                    "its CoordinateSystem is "
                        + FileFailures.shown(comment.group(1))
                        + "; save it from Slicer in LPS or RAS");
          };
      return Coordinates.agreed(file, stated, asked);
    }
    if (asked == null && (isFcsv() || sheet.column("t") >= 0)) {
      progress.warn(
          file
              + (isFcsv()
                  ? ": is from Slicer but names no system"
                  : ": has the columns x,y,z,t of ANTs, whose points are in LPS")
              + ". It is read as RAS: give --coordinates lps or --coordinates ras.");
    }
    return asked == null ? Coordinates.RAS : asked;
  }

  /** Slicer writes no totals, so there the word is a label. */
  private boolean isTotal(Sheet.Row row) {
    return !(isFcsv() && row.cell(0).startsWith("vtk"))
        && row.cells().stream().anyMatch(cell -> TOTAL.matcher(cell).matches());
  }

  /** Slicer lists the points that have not been placed yet too. */
  private boolean isPlaced(Sheet.Row row) {
    return !row.cell(sheet.column("defined")).equals("0");
  }

  private double[] values() {
    SheetNumbers numbers = sheet.numbers(columns);
    DoubleStream.Builder values = DoubleStream.builder();
    for (Sheet.Row row : rows) {
      // Slicer 5 writes two more cells than its header names.
      if (row.cells().size() > sheet.columns().size() + (isFcsv() ? 2 : 0)) {
        throw Failure.badFile(
            file,
            "row "
                + row.number()
                + ": has more cells than the header. Put quotes around cells with a comma.");
      }
      for (int axis = 0; axis < 3 && isPlaced(row); axis++) {
        values.add(numbers.require(row, columns[axis]));
      }
    }
    return values.build().toArray();
  }

  @Override
  String place(int point) {
    return "row " + rows.stream().filter(this::isPlaced).toList().get(point).number();
  }

  @Override
  public void requireName(Path out) {
    if (ImageFiles.isImageName(out.toString())) {
      throw Failure.badFile(out, "names an image, but points are written as CSV. End it in .csv.");
    }
    if (isNamed(out, isFcsv() ? "json|gii" : "json|gii|fcsv")) {
      throw Failure.badFile(
          out, "points keep their format. End it in " + (isFcsv() ? ".fcsv." : ".csv."));
    }
  }

  /** As UTF-8. Only Slicer opens an .fcsv, so its labels need no guard against spreadsheets. */
  @Override
  void write(double[] values, Path name, OutputStream stream) throws IOException {
    String separator = isNamed(name, "tsv") ? "\t" : ",";
    boolean forSlicer = isNamed(name, "fcsv");
    Writer out = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
    Matcher version = VERSION.matcher(head);
    if (isFcsv() && version.find()) {
      out.write("# Markups fiducial file version = " + version.group(1) + "\n");
    }
    if (isFcsv() || SYSTEM.matcher(head).find()) {
      out.write("# CoordinateSystem = " + system + "\n");
    }
    out.write(Csv.row(sheet.columns(), separator));
    int next = 0;
    for (Sheet.Row row : rows) {
      String[] cells = new String[Math.max(sheet.columns().size(), row.cells().size())];
      Arrays.setAll(cells, row::cell);
      for (int axis = 0; axis < 3 && isPlaced(row); axis++) {
        cells[columns[axis]] = text(values[next++]);
      }
      out.write(forSlicer ? fcsvRow(cells) : Csv.row(List.of(cells), separator));
    }
    out.flush();
  }

  private static String fcsvRow(String[] cells) {
    return Arrays.stream(cells)
        .map(cell -> cell.matches("[^\",\r\n]*+") ? cell : '"' + cell.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(",", "", "\n"));
  }
}
