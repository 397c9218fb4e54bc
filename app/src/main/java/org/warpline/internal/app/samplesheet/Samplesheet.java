package org.warpline.internal.app.samplesheet;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.table.FileRole;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.formats.table.TraitRules;

/** The samples of a table with the columns sample and image. */
final class Samplesheet {
  static final int MAX_COLUMNS = 2000;

  private static final List<String> REQUIRED = List.of("sample", FileRole.IMAGE.column());

  /** Tried in this order, when the Western one does not give names of files that exist. */
  private static final List<String> OTHER_CODE_PAGES =
      List.of(
          "windows-1250",
          "windows-1251",
          "windows-1254",
          "windows-1253",
          "windows-1257",
          "x-MacRoman",
          "IBM850",
          "windows-31j",
          "GBK",
          "Big5",
          "x-windows-949");

  private Samplesheet() {}

  static List<Sample> read(
      Path file, @Nullable Charset codePage, Covariates covariates, Findings findings) {
    Sheet sheet = codePage == null ? inLikeliestCodePage(file, findings) : in(codePage, file);
    checkHeader(sheet, findings);
    Traits traits = new Traits(sheet, covariates, row -> Place.row(row.number()), findings);
    Map<FileRole, Integer> columns = fileColumns(sheet);
    int nameColumn = sheet.column("sample");
    Path folder = FileNames.folderOf(file);
    List<Sample> samples = new ArrayList<>();
    List<String> commented = new ArrayList<>();
    List<String> endingEarly = new ArrayList<>();
    for (Sheet.Row row : sheet.rows()) {
      Place place = Place.row(row.number());
      if (row.cells().size() == 1 && row.cell(0).startsWith("#")) {
        continue;
      }
      if (row.cell(0).startsWith("#")) {
        commented.add(place.text());
      }
      // With only a name and an image, no value can have slipped into another column.
      if (row.cells().size() > REQUIRED.size() && row.width() < sheet.columns().size()) {
        endingEarly.add(place.text());
      }
      if (row.cells().size() > sheet.columns().size()) {
        findings.problem(
            place,
            "has "
                + row.cells().size()
                + " cells, but the header has "
                + sheet.columns().size()
                + ". Put a cell that holds the separator in double quotes.");
      }
      if (row.cell(columns.getOrDefault(FileRole.IMAGE, -1)).isEmpty()) {
        findings.problem(place, "image is empty.");
      }
      Map<FileRole, Path> files = filesOf(row, columns, folder, findings);
      samples.add(new Sample(place, row.cell(nameColumn), files, traits.of(row)));
    }
    findings.warnOf(commented, "read as a sample despite the #. To leave a row out, delete it.");
    findings.warnOf(
        endingEarly,
        "fewer values than columns. If a cell was skipped, those after it are in the wrong"
            + " columns. Write NA for a missing value.");
    return samples;
  }

  private static Sheet in(Charset codePage, Path file) {
    return Sheet.read(file, REQUIRED, SampleSource.MAX_SAMPLES, codePage);
  }

  /** A file does not name its code page, but the right one spells the scans as the disk does. */
  private static Sheet inLikeliestCodePage(Path file, Findings findings) {
    Charset chosen = Sheet.WESTERN_CODE_PAGE;
    Sheet best = in(chosen, file);
    if (!best.codePageGuessed()) {
      return best;
    }
    long fewest = missingFiles(best);
    for (String name : OTHER_CODE_PAGES) {
      if (fewest > 0 && Charset.isSupported(name)) {
        try {
          Sheet other = in(Charset.forName(name), file);
          long missing = missingFiles(other);
          if (missing < fewest) {
            chosen = Charset.forName(name);
            best = other;
            fewest = missing;
          }
        } catch (Failure ignored) {
          // A code page that breaks the table is not the sheet's.
        }
      }
    }
    findings.warn(
        file
            + " is not Unicode, and was read as "
            + chosen
            + ". If names look wrong, save it as UTF-8 or give --input_encoding.");
    return best;
  }

  private static long missingFiles(Sheet sheet) {
    Map<FileRole, Integer> columns = fileColumns(sheet);
    Path folder = FileNames.folderOf(sheet.file());
    return sheet.rows().stream()
        .flatMap(row -> filesOf(row, columns, folder, new Findings()).values().stream())
        .filter(path -> !Files.exists(path))
        .count();
  }

  private static void checkHeader(Sheet sheet, Findings findings) {
    if (sheet.columns().size() > MAX_COLUMNS) {
      throw Failure.badFile(
          sheet.file(), "has more than the limit of " + MAX_COLUMNS + " columns.");
    }
    Set<String> seen = new HashSet<>();
    for (String name : sheet.columns()) {
      if (!name.isEmpty() && !seen.add(Sheet.key(name))) {
        findings.problem(
            Place.row(sheet.header().number()), "the column '" + name + "' is there twice.");
      }
    }
  }

  private static Map<FileRole, Integer> fileColumns(Sheet sheet) {
    Map<FileRole, Integer> columns = new EnumMap<>(FileRole.class);
    for (FileRole role : FileRole.values()) {
      columns.put(role, role.indexIn(sheet));
    }
    return columns;
  }

  private static Map<FileRole, Path> filesOf(
      Sheet.Row row, Map<FileRole, Integer> columns, Path folder, Findings findings) {
    Map<FileRole, Path> files = new EnumMap<>(FileRole.class);
    columns.forEach(
        (role, column) -> {
          String cell = row.cell(column);
          try {
            if (!cell.isEmpty() && (role == FileRole.IMAGE || !TraitRules.isMissing(cell))) {
              files.put(role, FileNames.inCell(folder, cell));
            }
          } catch (InvalidPathException e) {
            findings.problem(
                Place.row(row.number()), role.column() + " '" + cell + "' is no file name.");
          }
        });
    return files;
  }
}
