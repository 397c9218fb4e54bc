package org.warpline.internal.postprocess.measure;

/** A k-d tree for the distance to the nearest of many points. For one thread. */
final class PointTree {
  private static final int LEAF_POINTS = 16;

  /** As x, y, z of each. The middle point of a range splits it. */
  private final float[] points;

  /** At the middle of a range, the axis that it is split along. */
  private final byte[] axes;

  private final float[] query = new float[3];
  private float nearestSquared;

  PointTree(float[] xyz) {
    points = xyz.clone();
    axes = new byte[xyz.length / 3];
    build(0, axes.length);
  }

  double distance(float x, float y, float z) {
    query[0] = x;
    query[1] = y;
    query[2] = z;
    nearestSquared = Float.POSITIVE_INFINITY;
    search(0, axes.length);
    return Math.sqrt(nearestSquared);
  }

  private void search(int from, int to) {
    if (to - from <= LEAF_POINTS) {
      for (int i = from; i < to; i++) {
        visit(i);
      }
      return;
    }
    int middle = (from + to) >>> 1;
    visit(middle);
    float beyond = query[axes[middle]] - points[3 * middle + axes[middle]];
    search(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to);
    if (beyond * beyond < nearestSquared) {
      search(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle);
    }
  }

  private void visit(int point) {
    float x = points[3 * point] - query[0];
    float y = points[3 * point + 1] - query[1];
    float z = points[3 * point + 2] - query[2];
    float squared = x * x + y * y + z * z;
    if (squared < nearestSquared) {
      nearestSquared = squared;
    }
  }

  private void build(int from, int to) {
    if (to - from > LEAF_POINTS) {
      int middle = (from + to) >>> 1;
      int axis = widestAxis(from, to);
      axes[middle] = (byte) axis;
      select(from, to - 1, middle, axis);
      build(from, middle);
      build(middle + 1, to);
    }
  }

  /** Judged from a few of the points. */
  private int widestAxis(int from, int to) {
    int widest = 0;
    float widestSpan = -1;
    for (int axis = 0; axis < 3; axis++) {
      float low = Float.POSITIVE_INFINITY;
      float high = Float.NEGATIVE_INFINITY;
      for (int i = from; i < to; i += (to - from) / LEAF_POINTS) {
        low = Math.min(low, points[3 * i + axis]);
        high = Math.max(high, points[3 * i + axis]);
      }
      if (high - low > widestSpan) {
        widestSpan = high - low;
        widest = axis;
      }
    }
    return widest;
  }

  /** Hoare's selection: no point before {@code rank} lies beyond it, and none after it before. */
  private void select(int first, int last, int rank, int axis) {
    int left = first;
    int right = last;
    while (left < right) {
      float pivot = points[3 * rank + axis];
      int i = left;
      int j = right;
      while (i <= j) {
        while (points[3 * i + axis] < pivot) {
          i++;
        }
        while (points[3 * j + axis] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      left = j < rank ? i : left;
      right = rank < i ? j : right;
    }
  }

  private void swap(int i, int j) {
    for (int axis = 0; axis < 3; axis++) {
      float kept = points[3 * i + axis];
      points[3 * i + axis] = points[3 * j + axis];
      points[3 * j + axis] = kept;
    }
  }
}
