package org.warpline.internal.postprocess.cohort.model;

import java.util.Arrays;
import java.util.BitSet;
import org.warpline.internal.core.Shape;

/**
 * Which sites share a face, where the sites are some cells of a grid, in the order of the cells.
 */
public final class Neighbours {
  static final int FACES = 6;

  /** For each site and face the site beyond it, or the number of sites if there is none. */
  private final int[] beyond;

  public Neighbours(BitSet cells, Shape shape) {
    int[] cellOf = cells.stream().toArray();
    int[] siteOf = new int[Math.toIntExact(shape.voxels())];
    Arrays.fill(siteOf, cellOf.length);
    for (int site = 0; site < cellOf.length; site++) {
      siteOf[cellOf[site]] = site;
    }
    int[] strides = {1, shape.nx(), shape.nx() * shape.ny()};
    beyond = new int[FACES * cellOf.length];
    Arrays.setAll(
        beyond,
        i -> {
          int cell = cellOf[i / FACES];
          int axis = i % FACES / 2;
          int step = i % 2 == 0 ? -1 : 1;
          int position = cell / strides[axis] % shape.along(axis) + step;
          return position < 0 || position == shape.along(axis)
              ? cellOf.length
              : siteOf[cell + step * strides[axis]];
        });
  }

  int sites() {
    return beyond.length / FACES;
  }

  int beyond(int site, int face) {
    return beyond[FACES * site + face];
  }
}
