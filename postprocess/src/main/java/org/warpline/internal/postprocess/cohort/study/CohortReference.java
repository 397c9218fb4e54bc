package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.postprocess.cohort.field.AnalysisGrid;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;

/**
 * The image that a cohort was registered to.
 *
 * @param tested the cells of the analysis grid where the model is fitted
 */
public record CohortReference(
    Volume image, AnalysisMask foreground, BitSet tested, @Nullable LabelVolume atlas) {
  /** The image's file, and those of its atlas and mask. */
  public record Files(Path image, Optional<Path> atlas, Optional<Path> mask) {}

  public static CohortReference load(
      Files files, ImageReading images, Scratch scratch, Workers workers, Progress progress) {
    Volume image = images.loadScalar(files.image, scratch, progress);
    AnalysisMask foreground = AnalysisMask.of(image, workers);
    BitSet tested = foreground.cells();
    if (files.mask.isPresent()) {
      try (Volume mask = images.loadScalar(files.mask.get(), scratch, progress)) {
        tested = cellsInside(mask, foreground.analysis());
      }
    }
    if (tested.isEmpty()) {
      throw Failure.badFile(
          files.mask.orElse(files.image), "shows nothing on the reference's grid.");
    }
    LabelVolume atlas =
        files.atlas.map(file -> images.loadLabels(file, scratch, progress)).orElse(null);
    return new CohortReference(image, foreground, tested, atlas);
  }

  public AnalysisGrid analysis() {
    return foreground.analysis();
  }

  /** The atlas's label at a point in RAS millimetres. */
  OptionalLong labelAt(double[] pointMm) {
    if (atlas == null) {
      return OptionalLong.empty();
    }
    double[] voxel =
        atlas.grid().voxelToWorld().inverse().apply(pointMm[0], pointMm[1], pointMm[2]);
    Sampler indices = new Sampler(atlas.indices(), 0, Interpolation.NEAREST, 0);
    return OptionalLong.of(
        atlas.id((int) indices.at((float) voxel[0], (float) voxel[1], (float) voxel[2])));
  }

  private static BitSet cellsInside(Volume mask, AnalysisGrid analysis) {
    float[] values = new float[analysis.cells()];
    Sampler.resampled(mask, Interpolation.NEAREST, analysis.grid())
        .read(0, Region.whole(analysis.shape()), values);
    BitSet inside = new BitSet();
    IntStream.range(0, values.length).filter(cell -> values[cell] > 0).forEach(inside::set);
    return inside;
  }
}
