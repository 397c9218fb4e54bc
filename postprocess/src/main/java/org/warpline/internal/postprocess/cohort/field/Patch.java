package org.warpline.internal.postprocess.cohort.field;

import java.util.Arrays;
import java.util.BitSet;
import org.warpline.internal.core.Shape;

/** Cells that are joined by their faces. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Patch(int[] cells, boolean touchesEdge) {
  /** Removes from a set the patch that holds one of its cells. */
  public static Patch take(BitSet from, int start, Shape shape) {
    int[] strides = {1, shape.nx(), shape.nx() * shape.ny()};
    int[] found = {start};
    int count = 1;
    boolean touchesEdge = false;
    from.clear(start);
    for (int next = 0; next < count; next++) {
      if (count + 6 > found.length) {
        found = Arrays.copyOf(found, 2 * count + 6);
      }
      int cell = found[next];
      for (int axis = 0; axis < 3; axis++) {
        int position = cell / strides[axis] % shape.along(axis);
        for (int step = -1; step <= 1; step += 2) {
          int neighbour = cell + step * strides[axis];
          if (position + step < 0 || position + step == shape.along(axis)) {
            touchesEdge = true;
          } else if (from.get(neighbour)) {
            from.clear(neighbour);
            found[count++] = neighbour;
          }
        }
      }
    }
    return new Patch(Arrays.copyOf(found, count), touchesEdge);
  }
}
