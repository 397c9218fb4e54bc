package org.warpline.internal.solver;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;

/** Arrow files under the names of {@link Handover}, checked to fit together. */
final class ArrowInputs implements VolumeStore {
  private final Map<String, Path> files;

  /** The fixed and the moving image, and any masks. */
  ArrowInputs(Map<String, Path> files) {
    this.files = files;
    VolumeHeader fixed = headerOf(Handover.FIXED);
    files.forEach(
        (name, file) -> {
          VolumeHeader header = headerOf(name);
          if (!header.grid().matches(fixed.grid())) {
            throw Failure.badFile(
                file,
                "is not on the grid of "
                    + files.get(Handover.FIXED)
                    + ". Make both with one call of warpline-preprocess.");
          }
          int wanted = name.endsWith("mask") ? 1 : fixed.components();
          if (header.components() != wanted) {
            throw Failure.badFile(file, "has " + header.components() + " channels, not " + wanted);
          }
        });
  }

  Map<String, Path> files() {
    return files;
  }

  private VolumeHeader headerOf(String name) {
    try (VolumeSource source = source(name)) {
      return source.header();
    }
  }

  @Override
  public VolumeSource source(String name) {
    return ArrowVolume.open(Objects.requireNonNull(files.get(name)));
  }

  @Override
  public boolean contains(String name) {
    return files.containsKey(name);
  }

  @Override
  public void create(String name, VolumeHeader header) {
    throw new UnsupportedOperationException("inputs are read-only");
  }

  @Override
  public VolumeSink sink(String name) {
    throw new UnsupportedOperationException("inputs are read-only");
  }
}
