package org.warpline.internal.transform;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;

/** An ITK affine, which knows no grid. */
record AffineFile(Path file, Affine affine) implements Transform {
  @Override
  public PointMap toMoving(Reading reading) {
    return PointMap.of(affine);
  }

  @Override
  public PointMap toFixed(Reading reading) {
    return PointMap.of(affine.inverse());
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
