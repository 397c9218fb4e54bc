package org.warpline.internal.app.samplesheet;

import java.nio.file.Path;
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
 */
public record Sample(
    Place place, String name, Map<FileRole, Path> files, Map<String, String> traits) {

  public Optional<Path> file(FileRole role) {
    return Optional.ofNullable(files.get(role));
  }

  public List<Path> channels() {
    return FileRole.CHANNELS.stream().map(files::get).filter(Objects::nonNull).toList();
  }
}
