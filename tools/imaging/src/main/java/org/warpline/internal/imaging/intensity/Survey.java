package org.warpline.internal.imaging.intensity;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.RasView;
import org.warpline.internal.imaging.sample.Sampler;

/**
 * An even sample of an image's values, for robust statistics. Most voxels of a masked image equal
 * the median of its border, so those are counted rather than kept.
 */
public final class Survey {
  private static final int LATTICE_POINTS = 100_000;
  private static final int ENOUGH_VALUES = 2_000;
  private static final int MAX_VALUES = 1 << 20;
  private static final double SIGMAS_PER_MEDIAN_DEVIATION = 1.4826;

  private final float borderMedian;
  private final float borderNoise;
  private final float[] others;
  private final long count;

  public Survey(RasView image) {
    this(image, null);
  }

  /** Where {@code excluded}, on any grid, is above 0, the image counts as its border's median. */
  Survey(RasView image, @Nullable Volume excluded) {
    Shape shape = image.grid().shape();
    int stride = strideFor(shape, LATTICE_POINTS);
    float[] border = border(image, stride);
    borderMedian = median(border);
    for (int i = 0; i < border.length; i++) {
      border[i] = Math.abs(border[i] - borderMedian);
    }
    borderNoise = (float) (SIGMAS_PER_MEDIAN_DEVIATION * median(border));
    float[] found = valuesOtherThan(borderMedian, image, excluded, stride);
    while (found.length < ENOUGH_VALUES && stride > 1) {
      stride /= 2;
      found = valuesOtherThan(borderMedian, image, excluded, stride);
    }
    Arrays.sort(found);
    others = found;
    count = latticePoints(shape, stride);
  }

  /** The least step between voxels that visits no more than so many of them. */
  public static int strideFor(Shape shape, long points) {
    int stride = 1;
    while (latticePoints(shape, stride) > points) {
      stride++;
    }
    return stride;
  }

  public float borderMedian() {
    return borderMedian;
  }

  /** A robust standard deviation of the border; 0 if most of it has one value. */
  public float borderNoise() {
    return borderNoise;
  }

  /** Whether every voxel of the image, sampled or not, has the same value. */
  public boolean isConstant() {
    return others.length == 0;
  }

  /** The sampled values in a closed range, in rising order, without the border's median. */
  public float[] between(double low, double high) {
    int from = 0;
    int to = others.length;
    while (from < to && others[from] < low) {
      from++;
    }
    while (to > from && others[to - 1] > high) {
      to--;
    }
    return Arrays.copyOfRange(others, from, to);
  }

  /** The fraction of the image that lies in a closed range. */
  public double fractionBetween(double low, double high) {
    long atMedian = borderMedian >= low && borderMedian <= high ? count - others.length : 0;
    return (between(low, high).length + atMedian) / (double) count;
  }

  /** A quantile of the values other than the border's median, or that median if there are none. */
  public float quantile(double fraction) {
    return isConstant() ? borderMedian : others[(int) Math.round(fraction * (others.length - 1))];
  }

  private static long latticePoints(Shape shape, int stride) {
    return (long) Math.ceilDiv(shape.nx(), stride)
        * Math.ceilDiv(shape.ny(), stride)
        * Math.ceilDiv(shape.nz(), stride);
  }

  private static float[] valuesOtherThan(
      float common, RasView image, @Nullable Volume excluded, int stride) {
    VolumeSource.Rows excludedRows =
        excluded == null
            ? null
            : Sampler.resampled(excluded, Interpolation.NEAREST, image.grid()).rows();
    float[] skipped = new float[image.grid().shape().nx()];
    Shape shape = image.grid().shape();
    float[] values = new float[(int) Math.min(MAX_VALUES, latticePoints(shape, stride))];
    int found = 0;
    for (int z = 0; z < shape.nz(); z += stride) {
      for (int y = 0; y < shape.ny(); y += stride) {
        if (excludedRows != null) {
          excludedRows.read(0, y, z, skipped);
        }
        for (int x = 0; x < shape.nx() && found < values.length; x += stride) {
          float value = image.get(x, y, z);
          if (value != common && skipped[x] <= 0) {
            values[found++] = value;
          }
        }
      }
    }
    return Arrays.copyOf(values, found);
  }

  /** The twelve edges of the volume: in a slab or a tight crop the faces are mostly anatomy. */
  private static float[] border(RasView image, int stride) {
    Shape shape = image.grid().shape();
    int step = Math.max(1, stride / 4);
    float[] values = new float[4 * (shape.nx() + shape.ny() + shape.nz())];
    int found = 0;
    int[] at = new int[3];
    for (int edge = 0; edge < 12; edge++) {
      int along = edge / 4;
      for (int side = 0; side < 2; side++) {
        int across = (along + 1 + side) % 3;
        at[across] = (edge >> side & 1) * (shape.along(across) - 1);
      }
      for (at[along] = 0; at[along] < shape.along(along); at[along] += step) {
        values[found++] = image.get(at[0], at[1], at[2]);
      }
    }
    return Arrays.copyOf(values, found);
  }

  private static float median(float[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
