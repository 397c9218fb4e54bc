package org.warpline.internal.transform;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;

/**
 * The map p -> affine(p) + d(p), where d is given in millimetres at the nodes of a lattice and is
 * Catmull-Rom between them.
 *
 * @param periodic whether d repeats beyond the lattice; if not, it is zero there
 */
public record LatticeMap(Affine affine, Volume nodes, boolean periodic) implements Transform {
  /** The most by which a lattice may drift across a grid and still count as parallel to it. */
  private static final double PARALLEL_WITHIN_NODES = 1e-3;

  /** A resampled lattice is this much finer than its source, since both smooth a little. */
  private static final double REFINEMENT = 1.15;

  /** Catmull-Rom reads two nodes to either side. */
  private static final int REACH_NODES = 2;

  /**
   * The map p -> after(B (q + u(q))) with q = B^-1 before(p), from u in voxels of the box B.
   *
   * @param axes the lattice gets the box's axes in the order in which this grid has them
   */
  static LatticeMap ofBox(
      Affine before, VolumeSource box, Affine after, Grid axes, Scratch scratch, Workers workers) {
    Affine boxToWorld = before.inverse().after(box.grid().voxelToWorld());
    Affine toMm = after.after(box.grid().voxelToWorld());
    int[] order = axisOrder(boxToWorld.inverse().after(axes.voxelToWorld()));
    Shape shape = box.grid().shape();
    long[] strides = {1, shape.nx(), (long) shape.nx() * shape.ny()};
    double[] permutation = new double[12];
    for (int axis = 0; axis < 3; axis++) {
      permutation[4 * order[axis] + axis] = 1;
    }
    Grid lattice =
        new Grid(
            new Shape(shape.along(order[0]), shape.along(order[1]), shape.along(order[2])),
            boxToWorld.after(new Affine(permutation)));
    try (Volume u = Volume.of(box, scratch)) {
      LazyVolume.Rows rows =
          (component, y, z, into) ->
              rowInMm(
                  u,
                  y * strides[order[1]] + z * strides[order[2]],
                  strides[order[0]],
                  toMm,
                  component,
                  into);
      Volume nodes = new LazyVolume(Warp.header(lattice), () -> rows).store(scratch, workers);
      String boundary = box.header().attributes().get(Handover.BOUNDARY);
      return new LatticeMap(after.after(before), nodes, !Handover.BOUNDARY_ZERO.equals(boundary));
    }
  }

  private static void rowInMm(
      Volume u, long start, long stride, Affine toMm, int component, float[] into) {
    float a = (float) toMm.get(component, 0);
    float b = (float) toMm.get(component, 1);
    float c = (float) toMm.get(component, 2);
    for (int x = 0; x < into.length; x++) {
      long index = start + x * stride;
      into[x] = a * u.at(0, index) + b * u.at(1, index) + c * u.at(2, index);
    }
  }

  /** For each axis of a grid, the axis of the box that it runs along. */
  private static int[] axisOrder(Affine gridToBox) {
    int[] order = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      for (int candidate = 1; candidate < 3; candidate++) {
        if (Math.abs(gridToBox.get(candidate, axis)) > Math.abs(gridToBox.get(order[axis], axis))) {
          order[axis] = candidate;
        }
      }
    }
    boolean distinct = order[0] != order[1] && order[1] != order[2] && order[0] != order[2];
    return distinct ? order : new int[] {0, 1, 2};
  }

  /** The affine map alone. */
  static LatticeMap of(Affine affine, Grid grid, Scratch scratch) {
    Grid oneNode = new Grid(new Shape(1, 1, 1), grid.voxelToWorld());
    return new LatticeMap(affine, scratch.volume(Warp.header(oneNode)), false);
  }

  Affine worldToNode() {
    return nodes.grid().voxelToWorld().inverse();
  }

  /** Whether each axis of a grid runs along the same axis of the lattice. */
  boolean isParallelTo(Grid grid) {
    Affine toNode = worldToNode().after(grid.voxelToWorld());
    double drift = 0;
    for (int axis = 0; axis < 3; axis++) {
      for (int other = 1; other < 3; other++) {
        drift += Math.abs(toNode.get((axis + other) % 3, axis)) * grid.shape().along(axis);
      }
    }
    return drift <= PARALLEL_WITHIN_NODES;
  }

  /**
   * A map like this one, on a new lattice that is parallel to a grid and holds within it.
   *
   * @param values this map, or a more exact one that is affine in the same places
   */
  LatticeMap resampled(Transform values, Grid grid, Scratch scratch, Workers workers) {
    Transform beyondAffine =
        (x, y, z, count) -> {
          double[][] start = {x.clone(), y.clone(), z.clone()};
          double[][] mapped = {x, y, z};
          values.map(x, y, z, count);
          for (int axis = 0; axis < 3; axis++) {
            for (int i = 0; i < count; i++) {
              mapped[axis][i] +=
                  start[axis][i] - affine.coordinate(axis, start[0][i], start[1][i], start[2][i]);
            }
          }
        };
    Volume sampled = beyondAffine.displacementOn(latticeAlong(grid)).store(scratch, workers);
    return new LatticeMap(affine, sampled, false);
  }

  private Grid latticeAlong(Grid grid) {
    Affine toNode = worldToNode().after(grid.voxelToWorld());
    Affine toVoxel = toNode.inverse();
    double[] stepVoxels = new double[3];
    double[] firstVoxel = new double[3];
    int[] counts = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      double low = 0;
      double high = grid.shape().along(axis) - 1;
      if (!periodic) {
        double nearest = toVoxel.get(axis, 3);
        double farthest = nearest;
        for (int k = 0; k < 3; k++) {
          double before = -REACH_NODES * toVoxel.get(axis, k);
          double behind = (nodes.shape().along(k) - 1 + REACH_NODES) * toVoxel.get(axis, k);
          nearest += Math.min(before, behind);
          farthest += Math.max(before, behind);
        }
        low = Math.clamp(Math.floor(nearest), 0, high);
        high = Math.clamp(Math.ceil(farthest), low, high);
      }
      stepVoxels[axis] = Math.max(1, 1 / (REFINEMENT * toNode.columnLength(axis)));
      firstVoxel[axis] = low - REACH_NODES * stepVoxels[axis];
      counts[axis] = (int) Math.ceil((high - low) / stepVoxels[axis]) + 1 + 2 * REACH_NODES;
    }
    return new Grid(
        new Shape(counts[0], counts[1], counts[2]),
        grid.voxelToWorld()
            .after(Affine.translation(firstVoxel[0], firstVoxel[1], firstVoxel[2]))
            .after(Affine.scaling(stepVoxels[0], stepVoxels[1], stepVoxels[2])));
  }

  /** The index that stands for a node along an axis, or -1 where d is zero. */
  int wrap(int axis, int node) {
    int count = nodes.shape().along(axis);
    return node >= 0 && node < count ? node : periodic ? Math.floorMod(node, count) : -1;
  }

  /** A component of d at any node, be it beyond the lattice. */
  float node(int component, int x, int y, int z) {
    int i = wrap(0, x);
    int j = wrap(1, y);
    int k = wrap(2, z);
    return (i | j | k) < 0 ? 0 : nodes.get(component, i, j, k);
  }

  Probe probe() {
    return new LatticeProbe(this);
  }

  @Override
  public void map(double[] x, double[] y, double[] z, int count) {
    probe().map(x, y, z, count);
  }
}
