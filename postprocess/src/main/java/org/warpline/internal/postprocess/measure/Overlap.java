package org.warpline.internal.postprocess.measure;

import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.numerics.Workers;
import org.warpline.internal.postprocess.transform.LazyVolume;
import org.warpline.internal.volume.LabelVolume;

/** How two label images on one grid agree, label by label. */
public final class Overlap {
  private final LabelVolume fixed;
  private final LabelVolume warped;
  private final double[] fixedVoxels;
  private final double[] warpedVoxels;

  /** By the fixed labels' index. */
  private final double[] sharedVoxels;

  /** Counts at once; after that only the ids of the two are used. */
  public Overlap(LabelVolume fixed, LabelVolume warped, Workers workers) {
    this.fixed = fixed;
    this.warped = warped;
    this.fixedVoxels = LabelSums.count(fixed, workers);
    this.warpedVoxels = LabelSums.count(warped, workers);
    float[] indexInWarped = new float[fixed.count()];
    for (int index = 0; index < indexInWarped.length; index++) {
      indexInWarped[index] = warped.indexOf(fixed.id(index));
    }
    this.sharedVoxels = LabelSums.of(fixed, () -> agreement(fixed, warped, indexInWarped), workers);
  }

  /** 1 where both have the same id, else 0. */
  private static LazyVolume.Rows agreement(
      LabelVolume fixed, LabelVolume warped, float[] indexInWarped) {
    float[] own = new float[fixed.grid().shape().nx()];
    return (_, y, z, into) -> {
      long start = fixed.indices().index(0, y, z);
      fixed.indices().readRun(0, start, own, 0, own.length);
      warped.indices().readRun(0, start, into, 0, own.length);
      for (int x = 0; x < own.length; x++) {
        into[x] = indexInWarped[(int) own[x]] == into[x] ? 1 : 0;
      }
    };
  }

  /** The labels that have voxels in the fixed labels, without the background. */
  public List<Long> fixedIds() {
    return IntStream.range(1, fixed.count())
        .filter(index -> fixedVoxels[index] > 0)
        .mapToObj(fixed::id)
        .toList();
  }

  /** NaN if neither has the label. */
  public double dice(long id) {
    return 2 * at(sharedVoxels, fixed, id) / both(id);
  }

  public double jaccard(long id) {
    double shared = at(sharedVoxels, fixed, id);
    return shared / (both(id) - shared);
  }

  /** Over the fixed labels, each with the same weight. */
  public double meanDice() {
    return fixedIds().stream().mapToDouble(this::dice).average().orElse(Double.NaN);
  }

  private double both(long id) {
    return at(fixedVoxels, fixed, id) + at(warpedVoxels, warped, id);
  }

  /** The entry for an id in a list by the labels' index; 0 if they lack the id. */
  static double at(double[] byIndex, LabelVolume labels, long id) {
    int index = labels.indexOf(id);
    return index < 0 ? 0 : byIndex[index];
  }
}
