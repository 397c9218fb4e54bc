package org.warpline.internal.app.pipeline;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.preprocess.Resolution;

/** The sizes of a cohort's images and grids, from the headers that can be read. */
record Sizes(List<Grid> fixed, List<Grid> moving) {
  /** The box is fitted to anatomy that no header shows, then padded to fast lengths. */
  private static final double PADDING_GROWTH = 1.6;

  private static final double ROUNDING_GROWTH = 1.15;
  private static final long FEWEST_POINTS = 32 * 32 * 32;

  /** A template is about as large as the largest scan. */
  static Sizes of(Study study, InputFiles files) {
    List<Grid> moving = grids(study.images().stream(), files);
    Stream<Path> references = study.references().stream().map(r -> r.channels().getFirst());
    return new Sizes(study.buildsTemplate() ? moving : grids(references, files), moving);
  }

  private static List<Grid> grids(Stream<Path> images, InputFiles files) {
    return images
        .flatMap(image -> files.header(image).stream())
        .map(ImageHeader::grid)
        .distinct()
        .toList();
  }

  static long mostVoxels(List<Grid> grids) {
    return grids.stream().mapToLong(grid -> grid.shape().voxels()).max().orElse(0);
  }

  /** An upper estimate of the points of the solver's grid. */
  long boxPoints(PreprocessSettings settings) {
    double most = FEWEST_POINTS;
    for (Grid grid : fixed) {
      double volumeMm3 = grid.shape().voxels() * Math.abs(grid.voxelToWorld().determinant());
      double points =
          switch (settings.resolution()) {
            case Resolution.Points wanted ->
                Math.min(ROUNDING_GROWTH * wanted.count(), PADDING_GROWTH * grid.shape().voxels());
            case Resolution.Spacing spacing ->
                PADDING_GROWTH * volumeMm3 / Math.pow(spacing.millimetres(), 3);
          };
      most = Math.max(most, points);
    }
    // Far beyond any machine, yet safe to multiply by bytes.
    return (long) Math.min(most, 1e12);
  }
}
