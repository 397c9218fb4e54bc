package org.warpline.internal.postprocess.measure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.core.Region;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.VolumeSink;

/** How warped labels agree with the fixed ones. It counts them as they are written to it. */
public final class Overlap implements VolumeSink {
  private final LabelVolume fixed;
  private final LabelVolume moving;
  private final int[] indexInMoving;

  /** By the moving labels' index. */
  private final double[] warpedVoxels;

  // By the fixed labels' index. Whole numbers add exactly, in any order.
  private final double[] fixedVoxels;
  private final double[] sharedVoxels;

  /** Takes whole planes of indices into the moving labels, on the fixed labels' grid. */
  public Overlap(LabelVolume fixed, LabelVolume moving) {
    this.fixed = fixed;
    this.moving = moving;
    this.indexInMoving = Arrays.stream(fixed.ids()).mapToInt(moving::indexOf).toArray();
    this.warpedVoxels = new double[moving.count()];
    this.fixedVoxels = new double[fixed.count()];
    this.sharedVoxels = new double[fixed.count()];
  }

  @Override
  public void write(int component, Region planes, float[] warped) {
    int[][] counts = {new int[fixed.count()], new int[moving.count()], new int[fixed.count()]};
    float[] own = new float[planes.nx()];
    long start = fixed.indices().index(0, 0, planes.z0());
    for (int offset = 0; offset < planes.voxels(); offset += own.length) {
      fixed.indices().readRun(0, start + offset, own, 0, own.length);
      count(own, warped, offset, counts);
    }
    synchronized (this) {
      Arrays.setAll(fixedVoxels, index -> fixedVoxels[index] + counts[0][index]);
      Arrays.setAll(warpedVoxels, index -> warpedVoxels[index] + counts[1][index]);
      Arrays.setAll(sharedVoxels, index -> sharedVoxels[index] + counts[2][index]);
    }
  }

  private void count(float[] own, float[] warped, int offset, int[][] counts) {
    for (int x = 0; x < own.length; x++) {
      if (own[x] + warped[offset + x] > 0) {
        int inFixed = (int) own[x];
        int inMoving = (int) warped[offset + x];
        counts[0][inFixed]++;
        counts[1][inMoving]++;
        counts[2][inFixed] += indexInMoving[inFixed] == inMoving ? 1 : 0;
      }
    }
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
    return 2 * LabelTable.at(sharedVoxels, fixed, id) / both(id);
  }

  public double jaccard(long id) {
    double shared = LabelTable.at(sharedVoxels, fixed, id);
    return shared / (both(id) - shared);
  }

  /** Over the fixed labels, each with the same weight. */
  public double meanDice() {
    return fixedIds().stream().mapToDouble(this::dice).average().orElse(Double.NaN);
  }

  private double both(long id) {
    return LabelTable.at(fixedVoxels, fixed, id) + LabelTable.at(warpedVoxels, moving, id);
  }

  @Override
  public void close() {}
}
