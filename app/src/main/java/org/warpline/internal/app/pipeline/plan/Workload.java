package org.warpline.internal.app.pipeline.plan;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.warpline.internal.app.pipeline.parameters.PipelineOptions;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.preprocess.Resolution;
import org.warpline.internal.solver.MemoryEstimate;
import org.warpline.internal.solver.SolverSettings;

/**
 * The sizes that a cohort's jobs follow from. They are those of its largest images, since all jobs
 * of an array must ask for the same.
 *
 * @param boxPoints of the solver's grid
 * @param solveBytes of the solver's heap, summed over its ranks
 * @param visits of the subject that has the most; 0 unless the study is longitudinal
 */
record Workload(
    int samples, long fixedVoxels, long movingVoxels, long boxPoints, long solveBytes, int visits) {
  /** Preprocess adds masks of its own where anatomy is cut off. */
  private static final int MASKS = 2;

  /** The box is fitted to anatomy that no header shows, then padded to fast lengths. */
  private static final double PADDING_GROWTH = 1.6;

  private static final double ROUNDING_GROWTH = 1.15;
  private static final long MIN_POINTS = 32 * 32 * 32;

  /** From the headers that can be read. A template is about as large as the largest scan. */
  static Workload of(PlannedCohort study, OptionValues given, FileFacts files) {
    List<Grid> moving = grids(study.images().stream(), files);
    List<Grid> fixed =
        study.buildsTemplate()
            ? moving
            : grids(study.references().stream().map(one -> one.channels().getFirst()), files);
    long maxPoints = 0;
    long maxBytes = 0;
    for (OptionValues used :
        study.buildsTemplate()
            ? List.of(given, PipelineOptions.forTemplate(given))
            : List.of(given)) {
      long points = boxPoints(fixed, PreprocessSettings.of(used).resolution());
      if (study.maxVisits() > 0) {
        points =
            Math.max(
                points,
                boxPoints(
                    moving, PreprocessSettings.of(PipelineOptions.forVisits(given)).resolution()));
      }
      int side = (int) Math.ceil(Math.cbrt((double) points));
      MemoryEstimate estimate =
          new MemoryEstimate(
              new Shape(side, side, side), study.channels(), MASKS, SolverSettings.of(used));
      maxPoints = Math.max(maxPoints, points);
      maxBytes = Math.max(maxBytes, estimate.bytesPerRank(1));
    }
    return new Workload(
        study.samples().size(),
        maxVoxels(fixed),
        maxVoxels(moving),
        maxPoints,
        maxBytes,
        study.maxVisits());
  }

  private static List<Grid> grids(Stream<Path> images, FileFacts files) {
    return images
        .flatMap(image -> files.header(image).stream())
        .map(ImageHeader::grid)
        .distinct()
        .toList();
  }

  private static long maxVoxels(List<Grid> grids) {
    return grids.stream().mapToLong(grid -> grid.shape().voxels()).max().orElse(0);
  }

  /** An upper estimate of the points of the solver's grid. */
  private static long boxPoints(List<Grid> fixed, Resolution resolution) {
    double most = MIN_POINTS;
    for (Grid grid : fixed) {
      double volumeMm3 = grid.shape().voxels() * Math.abs(grid.voxelToWorld().determinant());
      double points =
          switch (resolution) {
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
