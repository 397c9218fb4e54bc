package org.warpline.internal.transform.stored;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Grid;
import org.warpline.internal.transform.Transform;

/** Transforms in the order in which a fixed point passes through them. */
record Chain(List<StoredTransform> links) implements StoredTransform {
  @Override
  public Transform toMoving(Reading reading) {
    return links.stream().map(link -> link.toMoving(reading)).reduce(Transform::then).orElseThrow();
  }

  @Override
  public Transform toFixed(Reading reading) {
    return links.reversed().stream()
        .map(link -> link.toFixed(reading))
        .reduce(Transform::then)
        .orElseThrow();
  }

  @Override
  public Optional<Grid> fixedGrid() {
    return links.getFirst().fixedGrid();
  }

  @Override
  public Optional<Grid> movingGrid() {
    return links.getLast().movingGrid();
  }

  @Override
  public List<Path> files() {
    return links.stream().flatMap(link -> link.files().stream()).toList();
  }
}
