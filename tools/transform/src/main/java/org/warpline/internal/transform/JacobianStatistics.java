package org.warpline.internal.transform;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeSource;

/** What the determinant of a warp is like, over all of its voxels and over the anatomy. */
public final class JacobianStatistics {
  /** Each item computes two planes more than it checks. Fixed, so that sums have one order. */
  private static final int PLANES_PER_ITEM = 16;

  private float min = Float.POSITIVE_INFINITY;
  private float max = Float.NEGATIVE_INFINITY;
  private long folds;
  private long low;
  private long repairedVoxels;
  private float anatomyMin = Float.POSITIVE_INFINITY;
  private float anatomyMax = Float.NEGATIVE_INFINITY;
  private long anatomyVoxels;
  private double logSum;
  private double logSquares;

  /** Told of each voxel whose determinant is too low, from any thread. */
  @FunctionalInterface
  interface Spotter {
    void spot(int x, int y, int z);
  }

  private JacobianStatistics() {}

  /**
   * Looks at every voxel.
   *
   * @param anatomy above 0 in the anatomy
   */
  static JacobianStatistics of(
      LazyVolume displacement,
      @Nullable LazyVolume anatomy,
      double floor,
      Spotter spotter,
      Workers workers) {
    Shape shape = displacement.grid().shape();
    LazyVolume determinant = Jacobian.determinant(displacement);
    JacobianStatistics[] parts = new JacobianStatistics[Math.ceilDiv(shape.nz(), PLANES_PER_ITEM)];
    Map<Integer, VolumeSource.Rows> readers = new ConcurrentHashMap<>();
    workers.forEach(
        parts.length,
        (worker, item) -> {
          VolumeSource.Rows rows = readers.computeIfAbsent(worker, _ -> determinant.rows());
          VolumeSource.Rows anatomyRows = anatomy == null ? null : anatomy.rows();
          JacobianStatistics part = new JacobianStatistics();
          float[] det = new float[shape.nx()];
          float[] inside = new float[shape.nx()];
          int end = Math.min(shape.nz(), (item + 1) * PLANES_PER_ITEM);
          for (int z = item * PLANES_PER_ITEM; z < end; z++) {
            for (int y = 0; y < shape.ny(); y++) {
              rows.read(0, y, z, det);
              if (!(part.addRange(det) >= floor)) {
                part.addLow(det, floor, spotter, y, z);
              }
              if (anatomyRows != null) {
                anatomyRows.read(0, y, z, inside);
                part.addAnatomy(det, inside);
              }
            }
          }
          parts[item] = part;
        });
    JacobianStatistics all = new JacobianStatistics();
    for (JacobianStatistics part : parts) {
      all.add(part);
    }
    return all;
  }

  /** Returns the least of the row. */
  private float addRange(float[] det) {
    float least = Float.POSITIVE_INFINITY;
    float greatest = max;
    for (float value : det) {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
    min = Math.min(min, least);
    max = greatest;
    return least;
  }

  private void addLow(float[] det, double floor, Spotter spotter, int y, int z) {
    for (int x = 0; x < det.length; x++) {
      if (!(det[x] >= floor)) {
        low++;
        folds += det[x] > 0 ? 0 : 1;
        spotter.spot(x, y, z);
      }
    }
  }

  private void addAnatomy(float[] det, float[] inside) {
    for (int x = 0; x < det.length; x++) {
      if (inside[x] > 0) {
        double log = Math.log(det[x]);
        anatomyMin = Math.min(anatomyMin, det[x]);
        anatomyMax = Math.max(anatomyMax, det[x]);
        anatomyVoxels++;
        logSum += log;
        logSquares += log * log;
      }
    }
  }

  private void add(JacobianStatistics part) {
    min = Math.min(min, part.min);
    max = Math.max(max, part.max);
    folds += part.folds;
    low += part.low;
    anatomyMin = Math.min(anatomyMin, part.anatomyMin);
    anatomyMax = Math.max(anatomyMax, part.anatomyMax);
    anatomyVoxels += part.anatomyVoxels;
    logSum += part.logSum;
    logSquares += part.logSquares;
  }

  /** NaN if any voxel's is. */
  public float min() {
    return min;
  }

  public float max() {
    return max;
  }

  /** The voxels where it is not above zero. */
  public long folds() {
    return folds;
  }

  /** The voxels where it is below the floor. */
  long low() {
    return low;
  }

  /** The voxels where it was below the floor before the warp was repaired. */
  public long repairedVoxels() {
    return repairedVoxels;
  }

  JacobianStatistics afterRepairOf(long voxels) {
    repairedVoxels = voxels;
    return this;
  }

  public float anatomyMin() {
    return anatomyMin;
  }

  public float anatomyMax() {
    return anatomyMax;
  }

  /** The standard deviation of its logarithm in the anatomy. */
  public double logSpread() {
    double mean = logSum / anatomyVoxels;
    return Math.sqrt(Math.max(0, logSquares / anatomyVoxels - mean * mean));
  }
}
