package org.warpline.internal.preprocess.align;

import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.preprocess.align.AffineSimilarity.Level;
import org.warpline.internal.preprocess.anatomy.Support;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/** One image at the four levels of the search. The sharper a level, the more samples it takes. */
record SamplePyramid(List<SamplePoints> levels) {
  static final int COARSEST = 0;
  static final int COARSE = 1;
  static final int MIDDLE = 2;
  static final int FINE = 3;

  private static final int[] TRIES = {400, 1_100, 4_500, 28_000};
  private static final int[] BINS = {9, 14, 22, 32};

  /** Over the anatomy and a rim around it. */
  static SamplePyramid of(Thumbnail image) {
    Thumbnail blurred = image.blurred(1.6);
    List<Thumbnail> images = List.of(blurred, blurred, image.blurred(0.8), image);
    return each(level -> SamplePoints.spread(images.get(level), blurred, TRIES[level]));
  }

  /** The same images, with twice the tries since no sample of the other image joins these. */
  SamplePyramid within(Support support) {
    Thumbnail inside = support.indicator();
    return each(level -> SamplePoints.spread(image(level), inside, 2 * TRIES[level]));
  }

  /** The same images, to be read only where the other image's samples land. */
  SamplePyramid withoutSamples() {
    return each(level -> SamplePoints.spread(image(level), image(level), 0));
  }

  Thumbnail image(int level) {
    return levels.get(level).image();
  }

  /** The levels of this fixed image and a moving one. */
  List<Level> against(SamplePyramid moving) {
    return IntStream.rangeClosed(COARSEST, FINE)
        .mapToObj(i -> new Level(levels.get(i), moving.levels.get(i), BINS[i]))
        .toList();
  }

  private static SamplePyramid each(java.util.function.IntFunction<SamplePoints> level) {
    return new SamplePyramid(IntStream.rangeClosed(COARSEST, FINE).mapToObj(level).toList());
  }
}
