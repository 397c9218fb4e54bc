package org.warpline.internal.app.samplesheet;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.warpline.internal.formats.image.tiff.SliceFolder;
import org.warpline.internal.formats.table.FileRole;

/** The checks of names and files that hold for samples from any source. */
public final class SampleChecks {
  /** A name is a folder name, and file systems allow 255 bytes. */
  private static final int MAX_NAME_BYTES = 200;

  private SampleChecks() {}

  static void check(List<Sample> samples, Findings findings) {
    checkNames(samples, "sample", findings);
    for (Sample sample : samples) {
      for (FileRole role : FileRole.values()) {
        sample
            .file(role)
            .flatMap(SampleChecks::fileProblem)
            .ifPresent(problem -> findings.problem(sample.place(), role.column() + " " + problem));
      }
    }
  }

  /** The column is the one that the names come from. */
  static void checkNames(List<Sample> samples, String column, Findings findings) {
    Map<String, Sample> byFolder = new HashMap<>();
    for (Sample sample : samples) {
      Place place = sample.place();
      nameProblem(sample.name(), column).ifPresent(problem -> findings.problem(place, problem));
      Sample first = byFolder.putIfAbsent(folded(sample.name()), sample);
      if (first != null && !sample.name().isEmpty()) {
        String twin = first.name().equals(sample.name()) ? "" : ", as '" + first.name() + "'";
        findings.problem(
            place,
            "duplicate "
                + column
                + " '"
                + sample.name()
                + "': also in "
                + first.place().text()
                + twin
                + ".");
      }
    }
  }

  /** Why a file cannot be an input, whatever it holds. */
  public static Optional<String> fileProblem(Path file) {
    if (hasControlCharacter(file.toString())) {
      return Optional.of(file + ": has a line break or control character in its name.");
    }
    if (Files.isDirectory(file)) {
      return SliceFolder.isOne(file)
          ? Optional.empty()
          : Optional.of(file + ": is a folder. If it holds DICOM, convert it with dcm2niix.");
    }
    if (!Files.isRegularFile(file)) {
      return Optional.of(
          file + (Files.isSymbolicLink(file) ? ": broken link." : ": no such file."));
    }
    return Files.isReadable(file) ? Optional.empty() : Optional.of(file + ": not readable.");
  }

  /** Why a name cannot be that of a folder. */
  public static Optional<String> nameProblem(String name, String column) {
    String quoted = column + " '" + name + "' ";
    if (name.isEmpty()) {
      return Optional.of(column + " is empty.");
    }
    if (name.contains("/") || name.contains("\\") || name.equals(".") || name.equals("..")) {
      return Optional.of(
          quoted + "cannot name a folder: it must not be . or .., nor have / or \\.");
    }
    if (hasControlCharacter(name)) {
      return Optional.of(quoted + "has a line break or control character.");
    }
    if (name.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES) {
      return Optional.of(column + " is longer than " + MAX_NAME_BYTES + " bytes.");
    }
    return Optional.empty();
  }

  private static boolean hasControlCharacter(String text) {
    return text.chars().anyMatch(c -> Character.isISOControl(c) || c == '\u2028' || c == '\u2029');
  }

  /** Names that macOS and Windows take for the same folder fold to the same text. */
  static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }
}
