package org.warpline.internal.transform.stored;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.transform.Transform;

/** An ITK affine, which knows no grid. */
record AffineFile(Path file, Affine affine) implements StoredTransform {
  @Override
  public Transform toMoving(Reading reading) {
    return Transform.of(affine);
  }

  @Override
  public Transform toFixed(Reading reading) {
    return Transform.of(affine.inverse());
  }

  @Override
  public Optional<Grid> fixedGrid() {
    return Optional.empty();
  }

  @Override
  public Optional<Grid> movingGrid() {
    return Optional.empty();
  }

  @Override
  public List<Path> files() {
    return List.of(file);
  }
}
