package org.warpline.internal.formats.arrow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.warpline.internal.core.Failures;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;

/** Hands volumes from process to process, as the files NAME.arrow of a folder. */
public final class ArrowStore implements VolumeStore {
  private final Path folder;

  public ArrowStore(Path folder) {
    this.folder = folder;
  }

  public Path path(String name) {
    return folder.resolve(name + ".arrow");
  }

  @Override
  public void create(String name, VolumeHeader header) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw Failures.cannotWrite(folder, e);
    }
    ArrowVolume.create(path(name), header);
  }

  @Override
  public VolumeSink sink(String name) {
    return ArrowVolume.sink(path(name));
  }

  @Override
  public VolumeSource source(String name) {
    return ArrowVolume.open(path(name));
  }

  @Override
  public boolean contains(String name) {
    return Files.exists(path(name));
  }
}
