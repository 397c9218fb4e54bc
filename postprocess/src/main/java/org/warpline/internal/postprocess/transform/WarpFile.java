package org.warpline.internal.postprocess.transform;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.volume.Grid;
import org.warpline.internal.volume.image.ImageHeader;
import org.warpline.internal.volume.itk.ItkWarp;

/** An ITK displacement field of any tool. */
record WarpFile(ImageHeader header) implements Transform {
  @Override
  public StoredWarp toMoving(Reading reading) {
    return StoredWarp.asInItk(ItkWarp.load(header.file(), reading.scratch(), reading.progress()));
  }

  @Override
  public PointMap toFixed(Reading reading) {
    return toMoving(reading).inverse(reading.misses());
  }

  @Override
  public Optional<Grid> fixedGrid() {
    return Optional.of(header.grid());
  }

  @Override
  public Optional<Grid> movingGrid() {
    return Optional.empty();
  }

  @Override
  public List<Path> files() {
    return List.of(header.file(), header.dataFile());
  }
}
