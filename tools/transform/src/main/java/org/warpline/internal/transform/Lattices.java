package org.warpline.internal.transform;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.sample.Boundary;

/** Puts maps on the lattices that warps are made from. */
public final class Lattices {
  /** The most by which a lattice may drift across a grid and still count as parallel to it. */
  private static final double PARALLEL_WITHIN_NODES = 1e-3;

  /** A resampled lattice is this much finer than its source, since both smooth a little. */
  private static final double REFINEMENT = 1.15;

  /** Catmull-Rom reads two nodes to either side. */
  private static final int REACH_NODES = 2;

  private Lattices() {}

  /** The map q + u(q), from u in voxels of the solver's box. The caller closes it. */
  public static DisplacementField ofBox(VolumeSource box, Scratch scratch, Workers workers) {
    return ofBox(Affine.IDENTITY, box, Affine.IDENTITY, box.grid(), scratch, workers);
  }

  /**
   * The map p -> after(B (q + u(q))) with q = B^-1 before(p), from u in voxels of the box B.
   *
   * @param axes the lattice gets the box's axes in the order in which this grid has them
   */
  static DisplacementField ofBox(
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
      VolumeSource.Rows rows =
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
      return DisplacementField.cubic(
          after.after(before),
          nodes,
          Handover.BOUNDARY_ZERO.equals(boundary) ? Boundary.ZERO : Boundary.PERIODIC);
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

  /** Whether each axis of a grid runs along the same axis of the lattice. */
  static boolean isParallel(DisplacementField map, Grid grid) {
    Affine toNode = map.nodesOf(grid);
    double drift = 0;
    for (int axis = 0; axis < 3; axis++) {
      for (int other = 1; other < 3; other++) {
        drift += Math.abs(toNode.get((axis + other) % 3, axis)) * grid.shape().along(axis);
      }
    }
    return drift <= PARALLEL_WITHIN_NODES;
  }

  /**
   * A map like the given one, on a new lattice that is parallel to a grid and holds within it.
   *
   * @param values that map, or a more exact one that is affine in the same places
   */
  static DisplacementField resampled(
      DisplacementField map, Transform values, Grid grid, Scratch scratch, Workers workers) {
    LazyVolume nodes = MappedRows.of(values, map.affinePart(), latticeAlong(map, grid));
    return DisplacementField.cubic(map.affinePart(), nodes.store(scratch, workers), Boundary.ZERO);
  }

  private static Grid latticeAlong(DisplacementField map, Grid grid) {
    Affine toNode = map.nodesOf(grid);
    Shape nodes = map.nodes().shape();
    int rim = 2 * REACH_NODES;
    Region reach =
        new Region(
            -REACH_NODES,
            -REACH_NODES,
            -REACH_NODES,
            nodes.nx() + rim,
            nodes.ny() + rim,
            nodes.nz() + rim);
    Bounds moved = Bounds.ofCentres(reach).mapped(toNode.inverse());
    double[] stepVoxels = new double[3];
    double[] firstVoxel = new double[3];
    int[] counts = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      double low = 0;
      double high = grid.shape().along(axis) - 1;
      if (map.boundary() == Boundary.ZERO) {
        low = Math.clamp(Math.floor(moved.low()[axis]), 0, high);
        high = Math.clamp(Math.ceil(moved.high()[axis]), low, high);
      }
      stepVoxels[axis] = Math.max(1, 1 / (REFINEMENT * toNode.columnLength(axis)));
      firstVoxel[axis] = low - REACH_NODES * stepVoxels[axis];
      counts[axis] = (int) Math.ceil((high - low) / stepVoxels[axis]) + 1 + rim;
    }
    return new Grid(
        new Shape(counts[0], counts[1], counts[2]),
        grid.voxelToWorld()
            .after(Affine.translation(firstVoxel[0], firstVoxel[1], firstVoxel[2]))
            .after(Affine.scaling(stepVoxels[0], stepVoxels[1], stepVoxels[2])));
  }
}
