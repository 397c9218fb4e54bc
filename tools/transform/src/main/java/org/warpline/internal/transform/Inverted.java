package org.warpline.internal.transform;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Grid;

/** A transform with its two spaces exchanged. */
record Inverted(Transform original) implements Transform {
  @Override
  public PointMap toMoving(Reading reading) {
    return original.toFixed(reading);
  }

  @Override
  public PointMap toFixed(Reading reading) {
    return original.toMoving(reading);
  }

  @Override
  public Optional<Grid> fixedGrid() {
    return original.movingGrid();
  }

  @Override
  public Optional<Grid> movingGrid() {
    return original.fixedGrid();
  }

  @Override
  public List<Path> files() {
    return original.files();
  }
}
