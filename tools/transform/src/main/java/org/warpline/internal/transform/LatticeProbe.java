package org.warpline.internal.transform;

import org.warpline.internal.core.Affine;

/** A lattice map at any point, from the 64 nodes around it. */
final class LatticeProbe implements Probe {
  private final LatticeMap map;
  private final Affine affine;
  private final Affine worldToNode;
  private final int nx;
  private final int ny;
  private final int nz;
  private final float[] weights = new float[12];
  private final float[] gathered = new float[64];

  LatticeProbe(LatticeMap map) {
    this.map = map;
    this.affine = map.affine();
    this.worldToNode = map.worldToNode();
    this.nx = map.nodes().shape().nx();
    this.ny = map.nodes().shape().ny();
    this.nz = map.nodes().shape().nz();
  }

  /** The four Catmull-Rom weights for a point a fraction t past the second node. */
  static void weigh(float t, float[] into, int offset) {
    float s = 1 - t;
    into[offset] = -0.5f * t * s * s;
    into[offset + 1] = 1 + t * t * (1.5f * t - 2.5f);
    into[offset + 2] = 1 + s * s * (1.5f * s - 2.5f);
    into[offset + 3] = -0.5f * s * t * t;
  }

  @Override
  public void at(double x, double y, double z, double[] into) {
    for (int c = 0; c < 3; c++) {
      into[c] = affine.coordinate(c, x, y, z);
    }
    int i = firstNode(0, worldToNode.coordinate(0, x, y, z));
    int j = firstNode(1, worldToNode.coordinate(1, x, y, z));
    int k = firstNode(2, worldToNode.coordinate(2, x, y, z));
    if (!map.periodic() && !within(i, j, k, -3, 0)) {
      return;
    }
    boolean interior = within(i, j, k, 0, 3);
    for (int c = 0; c < 3; c++) {
      float[] nodes = map.nodes().array(c);
      into[c] +=
          interior && nodes != null
              ? sum(nodes, (k * ny + j) * nx + i, nx, nx * ny)
              : sum(gather(c, i, j, k), 0, 4, 16);
    }
  }

  private boolean within(int i, int j, int k, int least, int room) {
    return i >= least
        && j >= least
        && k >= least
        && i < nx - room
        && j < ny - room
        && k < nz - room;
  }

  private int firstNode(int axis, double position) {
    double floor = Math.floor(position);
    weigh((float) (position - floor), weights, 4 * axis);
    return (int) (floor - 1);
  }

  private float[] gather(int component, int i, int j, int k) {
    for (int row = 0; row < 16; row++) {
      int y = map.wrap(1, j + (row & 3));
      int z = map.wrap(2, k + (row >> 2));
      for (int tap = 0; tap < 4; tap++) {
        int x = map.wrap(0, i + tap);
        gathered[4 * row + tap] = (x | y | z) < 0 ? 0 : map.nodes().get(component, x, y, z);
      }
    }
    return gathered;
  }

  private float sum(float[] values, int corner, int row, int plane) {
    float[] w = weights;
    float total = 0;
    for (int k = 0; k < 4; k++) {
      int at = corner + k * plane;
      float inPlane =
          (w[4] * alongX(values, at) + w[5] * alongX(values, at + row))
              + (w[6] * alongX(values, at + 2 * row) + w[7] * alongX(values, at + 3 * row));
      total += w[8 + k] * inPlane;
    }
    return total;
  }

  private float alongX(float[] values, int at) {
    float[] w = weights;
    return (w[0] * values[at] + w[1] * values[at + 1])
        + (w[2] * values[at + 2] + w[3] * values[at + 3]);
  }
}
