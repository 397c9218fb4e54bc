package org.warpline.internal.transform.stored;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.transform.GridBounds;
import org.warpline.internal.transform.StoredWarp;
import org.warpline.internal.transform.Transform;

/** An ITK displacement field of any tool. */
record WarpFile(ImageHeader header) implements StoredTransform {
  @Override
  public StoredWarp toMoving(Reading reading) {
    return StoredWarp.asInItk(ItkWarp.load(header.file(), reading.scratch(), reading.progress()));
  }

  @Override
  public Transform toFixed(Reading reading) {
    Transform inverse = toMoving(reading).inverse(reading.misses());
    // The corners of an image reach beyond the grid as a rule, and are background.
    return reading.forPoints() ? inverse.then(warnBeyondGrid(reading.progress())) : inverse;
  }

  /** Leaves the points as they are. */
  private Transform warnBeyondGrid(Progress progress) {
    GridBounds bounds = new GridBounds(header.grid());
    return (x, y, z, count) -> {
      long beyond =
          IntStream.range(0, count).filter(i -> !bounds.contains(x[i], y[i], z[i])).count();
      if (beyond > 0) {
        progress.warn(
            header.file()
                + ": "
                + beyond
                + " of "
                + count
                + " points land beyond its grid, so their places are extrapolated."
                + " Are they RAS millimetres, and is the direction right?");
      }
    };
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
