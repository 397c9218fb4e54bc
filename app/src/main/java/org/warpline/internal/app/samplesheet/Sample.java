package org.warpline.internal.app.samplesheet;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.warpline.internal.formats.table.FileRole;

/**
 * One scan of a cohort.
 *
 * @param files absolute paths
 * @param traits the group and covariates that are known, numbers with a decimal point
 * @param visits in a longitudinal study the scans of this subject by time, and else none
 */
public record Sample(
    Place place,
    String name,
    Map<FileRole, Path> files,
    Map<String, String> traits,
    List<Visit> visits) {
  /** One scan of a subject, so many years after the first. */
  public record Visit(Sample scan, double years) {}

  /** A name is one, however a disk or an editor composes its accents. */
  public Sample {
    name = Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  Sample(Place place, String name, Map<FileRole, Path> files, Map<String, String> traits) {
    this(place, name, files, traits, List.of());
  }

  /** Its visits, or else itself. */
  public List<Sample> scans() {
    return visits.isEmpty() ? List.of(this) : visits.stream().map(Visit::scan).toList();
  }

  public Optional<Path> file(FileRole role) {
    return Optional.ofNullable(files.get(role));
  }

  public List<Path> channels() {
    return FileRole.CHANNELS.stream().map(files::get).filter(Objects::nonNull).toList();
  }
}
