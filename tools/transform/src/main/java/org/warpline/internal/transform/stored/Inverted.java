package org.warpline.internal.transform.stored;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Grid;
import org.warpline.internal.transform.Transform;

/** A transform with its two spaces exchanged. */
record Inverted(StoredTransform original) implements StoredTransform {
  @Override
  public Transform toMoving(Reading reading) {
    return original.toFixed(reading);
  }

  @Override
  public Transform toFixed(Reading reading) {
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
