package org.warpline.internal.imaging.sample;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Volume;

/**
 * One component of a volume, with its axes swapped and flipped to lie nearest to right, anterior
 * and superior. What is computed from this view does not depend on the order of a file's voxels.
 */
public final class RasView {
  private static final int[][] ORDERS = {
    {0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };

  /** A tilt of a few thousandths, so that a grid at exactly 45 degrees is no tie. */
  private static final double[][] TIE_BREAK = {
    {1, 0.0011, 0.0019}, {-0.0011, 1, 0.0031}, {-0.0019, -0.0031, 1}
  };

  private final Volume volume;
  private final int component;
  private final Grid grid;
  private final long origin;
  private final long[] strides = new long[3];

  public RasView(Volume volume, int component) {
    this.volume = volume;
    this.component = component;
    Grid stored = volume.grid();
    Shape shape = stored.shape();
    long[] storedStrides = {1, shape.nx(), (long) shape.nx() * shape.ny()};
    int[] order = nearestOrder(stored);
    double[] toStored = new double[12];
    long first = 0;
    for (int axis = 0; axis < 3; axis++) {
      int from = order[axis];
      int sign = cosine(stored, axis, from) < 0 ? -1 : 1;
      int start = sign < 0 ? shape.along(from) - 1 : 0;
      toStored[4 * from + axis] = sign;
      toStored[4 * from + 3] = start;
      strides[axis] = sign * storedStrides[from];
      first += start * storedStrides[from];
    }
    this.origin = first;
    this.grid =
        new Grid(
            new Shape(shape.along(order[0]), shape.along(order[1]), shape.along(order[2])),
            stored.voxelToWorld().after(new Affine(toStored)));
  }

  public Grid grid() {
    return grid;
  }

  public float get(int x, int y, int z) {
    return volume.at(component, index(x, y, z));
  }

  /** Copies {@code count} voxels along x, from (x, y, z) on. */
  public void readRow(int x, int y, int z, int count, float[] into, int offset) {
    long start = index(x, y, z);
    long stride = strides[0];
    for (int i = 0; i < count; i++) {
      into[offset + i] = volume.at(component, start + i * stride);
    }
  }

  private long index(int x, int y, int z) {
    return origin + x * strides[0] + y * strides[1] + z * strides[2];
  }

  private static int[] nearestOrder(Grid stored) {
    int[] best = ORDERS[0];
    double bestAgreement = -1;
    for (int[] order : ORDERS) {
      double agreement = 0;
      for (int axis = 0; axis < 3; axis++) {
        agreement += Math.abs(cosine(stored, axis, order[axis]));
      }
      if (agreement > bestAgreement) {
        bestAgreement = agreement;
        best = order;
      }
    }
    return best;
  }

  private static double cosine(Grid stored, int worldAxis, int storedAxis) {
    double product = 0;
    for (int k = 0; k < 3; k++) {
      product += TIE_BREAK[worldAxis][k] * stored.voxelToWorld().get(k, storedAxis);
    }
    return product / stored.spacingMm(storedAxis);
  }
}
