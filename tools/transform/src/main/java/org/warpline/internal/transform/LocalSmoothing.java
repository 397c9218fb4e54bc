package org.warpline.internal.transform;

import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.Volume;

/** Irons out a lattice map around the places where it is squeezed too hard, and nowhere else. */
final class LocalSmoothing implements JacobianStatistics.Spotter {
  private static final int BITS_PER_AXIS = 21;
  private static final int BIAS = 1 << (BITS_PER_AXIS - 1);

  private final LatticeMap map;
  private final Affine voxelToNode;
  private final int radius;
  private final int sweeps;

  /** Places nearer together than this many nodes share a patch. */
  private final int pitch;

  private final Set<Long> places = ConcurrentHashMap.newKeySet();

  /** Each round reaches farther and smooths more than the one before. */
  LocalSmoothing(LatticeMap map, Grid grid, int round) {
    this.map = map;
    this.voxelToNode = map.worldToNode().after(grid.voxelToWorld());
    this.radius = 2 + round / 2;
    this.sweeps = 1 + round * round / 4;
    this.pitch = radius / 2;
  }

  @Override
  public void spot(int x, int y, int z) {
    long place = 0;
    for (int axis = 2; axis >= 0; axis--) {
      long cell = Math.round(voxelToNode.coordinate(axis, x, y, z) / pitch);
      place = place << BITS_PER_AXIS | Math.clamp(cell + BIAS, 0, 2 * BIAS - 1);
    }
    places.add(place);
  }

  /** Smooths around every place that was spotted, in an order that threads do not change. */
  void run() {
    int side = 2 * radius + 3;
    float[] shares = window(side);
    for (long place : new TreeSet<>(places)) {
      int[] corner = new int[3];
      for (int axis = 0; axis < 3; axis++) {
        int cell = (int) (place >> axis * BITS_PER_AXIS & (2 * BIAS - 1)) - BIAS;
        corner[axis] = cell * pitch - radius - 1;
      }
      for (int component = 0; component < 3; component++) {
        smooth(component, corner, side, shares);
      }
    }
  }

  /** How far each node of a patch moves to the mean of its neighbours: not at all on the faces. */
  private float[] window(int side) {
    float[] shares = new float[side * side * side];
    for (int i = 0; i < shares.length; i++) {
      int x = i % side - radius - 1;
      int y = i / side % side - radius - 1;
      int z = i / (side * side) - radius - 1;
      float inward = Math.max(0, 1 - (x * x + y * y + z * z) / ((radius + 1f) * (radius + 1)));
      shares[i] = 0.5f * inward * inward;
    }
    return shares;
  }

  private void smooth(int component, int[] corner, int side, float[] shares) {
    int plane = side * side;
    float[] patch = new float[shares.length];
    for (int i = 0; i < patch.length; i++) {
      patch[i] =
          map.node(
              component, corner[0] + i % side, corner[1] + i / side % side, corner[2] + i / plane);
    }
    for (int sweep = 0; sweep < sweeps; sweep++) {
      float[] old = patch.clone();
      for (int i = plane; i < patch.length - plane; i++) {
        float sum = old[i - 1] + old[i + 1] + old[i - side] + old[i + side];
        patch[i] += shares[i] * ((sum + old[i - plane] + old[i + plane]) / 6 - old[i]);
      }
    }
    Volume nodes = map.nodes();
    for (int i = 0; i < patch.length; i++) {
      int x = map.wrap(0, corner[0] + i % side);
      int y = map.wrap(1, corner[1] + i / side % side);
      int z = map.wrap(2, corner[2] + i / plane);
      if (shares[i] > 0 && (x | y | z) >= 0) {
        nodes.writeRun(component, nodes.index(x, y, z), patch, i, 1);
      }
    }
  }
}
