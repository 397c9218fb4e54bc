package org.warpline.internal.transform;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Boundary;
import org.warpline.internal.imaging.sample.CatmullRom;

/**
 * Rows of one component of a warp, from a parallel lattice, one axis at a time: z and x once per
 * row of nodes, then y for each row of voxels. That is about six products per voxel instead of 64,
 * which is why this interpolator stands beside the sampler: every output of a pair runs through it.
 */
final class Upsampler {
  private static final int PAD = 3;

  private final DisplacementField map;
  private final Taps[] taps;
  private final int component;
  private final Affine affinePart;
  private final float rounder;
  private final float[] ramp;
  private final float[] zeros;
  private final float[][] nodeRows;
  private final float[] line;
  private final float[][] around = new float[4][];

  /** The four latest rows of nodes, interpolated in z and x, and where each is from. */
  private final float[][] ring;

  private final long[] ringPlaces = {-1, -1, -1, -1};

  Upsampler(DisplacementField map, Grid grid, Taps[] taps, int component, double stepMm) {
    this.map = map;
    this.taps = taps;
    this.component = component;
    this.affinePart = map.affinePart().after(grid.voxelToWorld()).plus(-1, grid.voxelToWorld());
    // Adding and subtracting this rounds a float to a multiple of the step, and vectorises.
    this.rounder = (float) (stepMm * (3 << 22));
    int nx = grid.shape().nx();
    this.ramp = new float[nx];
    for (int x = 0; x < nx; x++) {
      ramp[x] = (float) (x * affinePart.get(component, 0));
    }
    this.zeros = new float[nx];
    this.ring = new float[4][nx];
    this.nodeRows = new float[4][map.nodes().shape().nx()];
    this.line = new float[map.nodes().shape().nx() + 2 * PAD];
  }

  void read(int y, int z, float[] into) {
    float[] values = zeros;
    if (taps[1].reach(y) && taps[2].reach(z)) {
      for (int tap = 0; tap < 4; tap++) {
        around[tap] = widened(taps[1].first[y] + tap, z);
      }
      blend(around, taps[1].weights, 4 * y, into);
      values = into;
    }
    addAffine(values, ramp, (float) affinePart.coordinate(component, 0, y, z), rounder, into);
  }

  private float[] widened(int j, int z) {
    int row = map.boundary().index(j, map.nodes().shape().ny());
    if (row < 0) {
      return zeros;
    }
    long place = (long) z << 32 | row;
    if (ringPlaces[j & 3] != place) {
      ringPlaces[j & 3] = place;
      fillLine(row, z);
      widen(line, taps[0], ring[j & 3]);
    }
    return ring[j & 3];
  }

  private void fillLine(int row, int z) {
    Volume nodes = map.nodes();
    int count = nodeRows[0].length;
    for (int tap = 0; tap < 4; tap++) {
      int plane = map.boundary().index(taps[2].first[z] + tap, nodes.shape().nz());
      if (plane < 0) {
        Arrays.fill(nodeRows[tap], 0);
      } else {
        nodes.readRun(component, nodes.index(0, row, plane), nodeRows[tap], 0, count);
      }
    }
    blend(nodeRows, taps[2].weights, 4 * z, nodeRows[0]);
    System.arraycopy(nodeRows[0], 0, line, PAD, count);
    for (int i = 0; i < PAD && map.boundary() == Boundary.PERIODIC; i++) {
      line[PAD + count + i] = line[PAD + i];
    }
  }

  private static void widen(float[] line, Taps along, float[] into) {
    int[] first = along.first;
    float[] w = along.weights;
    for (int x = along.from; x < along.to; x++) {
      int at = first[x] + PAD;
      into[x] =
          (w[4 * x] * line[at] + w[4 * x + 1] * line[at + 1])
              + (w[4 * x + 2] * line[at + 2] + w[4 * x + 3] * line[at + 3]);
    }
  }

  // The loops below are short and use one index, so that the JIT vectorises them.

  private static void blend(float[][] rows, float[] weights, int at, float[] into) {
    float[] a = rows[0];
    float[] b = rows[1];
    float[] c = rows[2];
    float[] d = rows[3];
    float wa = weights[at];
    float wb = weights[at + 1];
    float wc = weights[at + 2];
    float wd = weights[at + 3];
    for (int i = 0; i < a.length; i++) {
      into[i] = (wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]);
    }
  }

  private static void addAffine(
      float[] values, float[] ramp, float start, float rounder, float[] into) {
    for (int i = 0; i < ramp.length; i++) {
      into[i] = (values[i] + (start + ramp[i]) + rounder) - rounder;
    }
  }

  /**
   * For each voxel along one axis of a grid, its four nodes of a parallel lattice, with weights.
   */
  static final class Taps {
    /** The first of each voxel's nodes, from -3 on. */
    final int[] first;

    /** Four per voxel. */
    final float[] weights;

    /** The voxels from here to before {@link #to} have a node inside the lattice. */
    final int from;

    final int to;

    Taps(DisplacementField map, Grid grid, int axis) {
      Affine toNode = map.nodesOf(grid);
      int voxels = grid.shape().along(axis);
      int nodes = map.nodes().shape().along(axis);
      first = new int[voxels];
      weights = new float[4 * voxels];
      int lowest = voxels;
      int highest = -1;
      for (int voxel = 0; voxel < voxels; voxel++) {
        double position = toNode.get(axis, 3) + voxel * toNode.get(axis, axis);
        double floor = Math.floor(position);
        CatmullRom.weigh((float) (position - floor), weights, 4 * voxel);
        first[voxel] =
            map.boundary() == Boundary.PERIODIC
                ? Math.floorMod((int) (floor - 1), nodes)
                : (int) (floor - 1);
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
}
