package org.warpline.internal.app.pipeline.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.warpline.internal.app.samplesheet.FileNames;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.ImageReading;

/** What the planner knows of the user's files without reading their voxels. */
final class FileFacts {
  /**
   * What Nextflow writes safely into a mount option, in any locale. Top folders may have spaces.
   */
  private static final Pattern MOUNTABLE = Pattern.compile("(/[\\w. -]*)?[\\w./-]*");

  private final Map<Path, Optional<ImageHeader>> headers = new HashMap<>();
  private final ImageReading images;

  FileFacts(ImageReading images) {
    this.images = images;
  }

  /** Empty for a bad scan: it fails in its own task, which gives the reason. */
  Optional<ImageHeader> header(Path file) {
    return headers.computeIfAbsent(file, this::readHeader);
  }

  private Optional<ImageHeader> readHeader(Path file) {
    try {
      return Optional.of(images.header(file));
    } catch (Failure notAnImage) {
      return Optional.empty();
    }
  }

  /**
   * The files with the data of their detached headers and the slices of their folders, in a fixed
   * order.
   */
  Set<Path> withData(Collection<Path> files) {
    Set<Path> all = new TreeSet<>(files);
    for (Path file : files) {
      header(file)
          .ifPresent(
              found -> found.storage().files().stream().map(FileNames::absolute).forEach(all::add));
    }
    return all;
  }

  /** Changes whenever one of the files, or Warpline itself, does. */
  String stamp(Collection<Path> files) {
    StringBuilder facts = new StringBuilder(Provenance.version());
    for (Path file : withData(files)) {
      try {
        facts.append('\n').append(file).append(' ').append(Files.size(file));
        facts.append(' ').append(Files.getLastModifiedTime(file).toMillis());
      } catch (IOException e) {
        throw Failures.cannotRead(file, e);
      }
    }
    return TaskIds.digest(facts.toString());
  }

  /** The folders that a container needs to see the files, and where their links lead. */
  List<String> folders(Collection<Path> files, int maxDepth) {
    Set<String> folders = new TreeSet<>();
    for (Path file : withData(files)) {
      folders.add(mountable(file, maxDepth));
      folders.add(mountable(real(file), maxDepth));
    }
    folders.remove("/");
    return List.copyOf(folders);
  }

  /** The path with all links resolved, as far as it exists. */
  static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException missing) {
      Path parent = path.getParent();
      return parent == null ? path : real(parent).resolve(path.getFileName());
    }
  }

  private static String mountable(Path file, int maxDepth) {
    Path folder = FileNames.folderOf(file);
    while (folder.getNameCount() > maxDepth || !MOUNTABLE.matcher(folder.toString()).matches()) {
      folder = FileNames.folderOf(folder);
    }
    return folder.toString();
  }
}
