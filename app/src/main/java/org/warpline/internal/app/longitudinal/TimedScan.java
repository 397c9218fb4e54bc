package org.warpline.internal.app.longitudinal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.warpline.internal.app.samplesheet.SampleChecks;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.formats.table.FileRole;
import org.warpline.internal.formats.table.SheetNumbers;
import org.warpline.internal.postprocess.cohort.table.Manifest;

/** One row of a subject's manifest. */
record TimedScan(String name, double years, Map<FileRole, Path> files) {
  static List<TimedScan> read(Path file) {
    Manifest manifest = Manifest.read(file, Manifest.SAMPLE, "image", "time");
    int time = manifest.sheet().column("time");
    SheetNumbers numbers = manifest.sheet().numbers(time);
    List<TimedScan> scans = new ArrayList<>();
    manifest
        .entries()
        .forEach(
            (name, entry) -> {
              SampleChecks.nameProblem(name, Manifest.SAMPLE)
                  .ifPresent(
                      problem -> {
                        throw Failure.badFile(file, problem);
                      });
              Map<FileRole, Path> files =
                  new EnumMap<>(Map.of(FileRole.IMAGE, entry.requiredPath("image")));
              for (FileRole role : List.of(FileRole.MASK, FileRole.EXCLUDE)) {
                entry.path(role.column()).ifPresent(path -> files.put(role, path));
              }
              scans.add(new TimedScan(name, numbers.require(entry.row(), time), files));
            });
    if (scans.isEmpty()) {
      throw Failure.badFile(file, "lists no visit.");
    }
    return scans;
  }

  Path image() {
    return Objects.requireNonNull(files.get(FileRole.IMAGE));
  }

  /** The options with this scan as one side of a pair. */
  OptionValues as(PairFiles.Roles side, OptionValues given) {
    OptionValues values = given.with(side.channels(), List.of(image()));
    Path mask = files.get(FileRole.MASK);
    Path excluded = files.get(FileRole.EXCLUDE);
    values = mask == null ? values : values.with(side.mask(), mask);
    return excluded == null ? values : values.with(side.excluded(), excluded);
  }

  /** Whether the failure is this scan's own, and not the machine's or an option's. */
  boolean caused(Failure failure) {
    String message = String.valueOf(Failures.explain(failure).getMessage());
    return failure.exitCode() == Failure.NO_USABLE_MAP
        || (failure.exitCode() == Failure.BAD_INPUT
            && !message.contains("fault of the machine")
            && files.values().stream().anyMatch(file -> message.startsWith(file + ":")));
  }
}
