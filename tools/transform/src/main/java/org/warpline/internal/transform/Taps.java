package org.warpline.internal.transform;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;

/** For each voxel along one axis of a grid, its four nodes of a parallel lattice, with weights. */
final class Taps {
  /** The first of each voxel's nodes, from -3 on. */
  final int[] first;

  /** Four per voxel. */
  final float[] weights;

  /** The voxels from here to before {@link #to} have a node inside the lattice. */
  final int from;

  final int to;

  Taps(LatticeMap map, Grid grid, int axis) {
    Affine toNode = map.worldToNode().after(grid.voxelToWorld());
    int voxels = grid.shape().along(axis);
    int nodes = map.nodes().shape().along(axis);
    first = new int[voxels];
    weights = new float[4 * voxels];
    int lowest = voxels;
    int highest = -1;
    for (int voxel = 0; voxel < voxels; voxel++) {
      double position = toNode.get(axis, 3) + voxel * toNode.get(axis, axis);
      double floor = Math.floor(position);
      LatticeProbe.weigh((float) (position - floor), weights, 4 * voxel);
      first[voxel] = map.periodic() ? map.wrap(axis, (int) (floor - 1)) : (int) (floor - 1);
      if (first[voxel] >= -3 && first[voxel] < nodes) {
        lowest = Math.min(lowest, voxel);
        highest = voxel;
      }
    }
    from = lowest;
    to = highest + 1;
  }

  boolean reach(int voxel) {
    return voxel >= from && voxel < to;
  }
}
