package org.warpline.internal.transform.stored;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.Link;
import org.warpline.internal.transform.DisplacementField;
import org.warpline.internal.transform.GridBounds;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.stored.StoredTransform.Reading;
import org.warpline.internal.transform.stored.StoredTransform.Space;

/** The links that a tool's file holds, each as a transform in both directions. */
final class Links {
  private Links() {}

  static StoredTransform stored(Link link, List<Path> files) {
    return switch (link) {
      case Link.Affines(List<Affine> maps, Grid fixed, Grid moving) ->
          new StoredTransform(
              Space.of(fixed, maps),
              Space.of(moving, maps.stream().map(Affine::inverse).toList()),
              maps.size(),
              files);
      case Link.Displacements field ->
          new StoredTransform(
              Space.of(field.fixedGrid(), reading -> forward(field, reading)),
              Space.of(field.movingGrid(), reading -> inverse(field, reading)),
              1,
              Stream.concat(files.stream(), Stream.of(field.file())).toList());
    };
  }

  private static DisplacementField load(Link.Displacements field, Reading reading) {
    return DisplacementField.ofWarp(field.loader().load(reading.scratch(), reading.progress()));
  }

  private static Transform forward(Link.Displacements field, Reading reading) {
    DisplacementField map = load(field, reading);
    Transform check =
        beyondGrid(
            field,
            reading,
            field.endsAtGrid() ? "it leaves them where they are" : "their places are extrapolated");
    Transform forward = field.endsAtGrid() ? map.withinGrid() : map;
    return reading.forPoints() ? check.then(forward) : forward;
  }

  private static Transform inverse(Link.Displacements field, Reading reading) {
    Transform inverse = load(field, reading).inverse(reading.misses());
    return reading.forPoints()
        ? inverse.then(beyondGrid(field, reading, "their places are extrapolated"))
        : inverse;
  }

  /** Leaves points as they are. It is not for images, whose corners reach beyond as a rule. */
  private static Transform beyondGrid(Link.Displacements field, Reading reading, String outcome) {
    return (x, y, z, count) -> {
      long beyond = new GridBounds(field.fixedGrid()).countOutside(x, y, z, count);
      if (beyond > 0) {
        reading
            .progress()
            .warn(
                field.file()
                    + ": "
                    + beyond
                    + " of "
                    + count
                    + " points land beyond its grid, so "
                    + outcome
                    + ". Are their coordinates and the direction right?");
      }
    };
  }
}
