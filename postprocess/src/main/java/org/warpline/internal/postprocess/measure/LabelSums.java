package org.warpline.internal.postprocess.measure;

import java.util.Arrays;
import java.util.function.Supplier;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;

/** Sums over the voxels of each label. */
public final class LabelSums {
  /** Fixed, so that sums have one order. */
  private static final int ITEMS = 16;

  private LabelSums() {}

  /** The voxels of each label, by its index. */
  static double[] count(LabelVolume labels, Workers workers) {
    int nx = labels.grid().shape().nx();
    return of(labels, () -> (_, _, _, into) -> Arrays.fill(into, 0, nx, 1), workers);
  }

  /** The sum of values on the labels' grid over each label, by its index; 0 for the background. */
  public static double[] of(
      LabelVolume labels, Supplier<VolumeSource.Rows> values, Workers workers) {
    Volume indices = labels.indices();
    Shape shape = indices.shape();
    double[][] parts = new double[ITEMS][labels.count()];
    workers.forEach(
        ITEMS,
        (_, item) -> {
          VolumeSource.Rows rows = values.get();
          float[] index = new float[shape.nx()];
          float[] value = new float[shape.nx()];
          for (int z = item * shape.nz() / ITEMS; z < (item + 1) * shape.nz() / ITEMS; z++) {
            for (int y = 0; y < shape.ny(); y++) {
              indices.rows().read(0, y, z, index);
              if (isLabelled(index)) {
                rows.read(0, y, z, value);
                add(index, value, parts[item]);
              }
            }
          }
        });
    double[] sums = new double[labels.count()];
    for (double[] part : parts) {
      Arrays.setAll(sums, index -> sums[index] + part[index]);
    }
    return sums;
  }

  private static boolean isLabelled(float[] index) {
    for (float value : index) {
      if (value != 0) {
        return true;
      }
    }
    return false;
  }

  private static void add(float[] index, float[] value, double[] sums) {
    for (int x = 0; x < index.length; x++) {
      if (index[x] != 0) {
        sums[(int) index[x]] += value[x];
      }
    }
  }
}
