package org.warpline.internal.imaging.sample;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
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

  /** Orders whose cosines differ by less than this are equally near, as at 45 degrees. */
  private static final double SAME_COSINE = 1e-3;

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
    long first = 0;
    for (int axis = 0; axis < 3; axis++) {
      int from = order[axis];
      boolean flipped = cosine(stored, axis, from) < 0;
      strides[axis] = flipped ? -storedStrides[from] : storedStrides[from];
      first += flipped ? (shape.along(from) - 1) * storedStrides[from] : 0;
    }
    this.origin = first;
    this.grid = gridOf(stored);
  }

  /** The same points, with the axes swapped and flipped. */
  public static Grid gridOf(Grid stored) {
    Shape shape = stored.shape();
    int[] order = nearestOrder(stored);
    double[] toStored = new double[12];
    for (int axis = 0; axis < 3; axis++) {
      int from = order[axis];
      boolean flipped = cosine(stored, axis, from) < 0;
      toStored[4 * from + axis] = flipped ? -1 : 1;
      toStored[4 * from + 3] = flipped ? shape.along(from) - 1 : 0;
    }
    return new Grid(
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
    Comparator<Double> loosely = (a, b) -> Math.abs(a - b) < SAME_COSINE ? 0 : a.compareTo(b);
    return Collections.max(
        Arrays.asList(ORDERS),
        (a, b) -> Arrays.compare(merits(stored, a), merits(stored, b), loosely));
  }

  /**
   * The agreement with RAS; then, to part equals whatever the file's order, the sense of the tilt.
   */
  private static Double[] merits(Grid stored, int[] order) {
    Double[] merits = {0.0, 0.0, 0.0, 0.0};
    for (int axis = 0; axis < 3; axis++) {
      double cosine = cosine(stored, axis, order[axis]);
      merits[0] += Math.abs(cosine);
      merits[1 + axis] = Math.signum(cosine) * cosine(stored, (axis + 1) % 3, order[axis]);
    }
    return merits;
  }

  private static double cosine(Grid stored, int worldAxis, int storedAxis) {
    return stored.voxelToWorld().get(worldAxis, storedAxis) / stored.spacingMm(storedAxis);
  }
}
