package org.warpline.internal.imaging;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;

/** A box with faces at right angles to the axes of some coordinates. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Bounds(double[] low, double[] high) {
  /** All of a grid in its voxel coordinates, out to the outer faces of the outer voxels. */
  public static Bounds of(Shape shape) {
    return new Bounds(
        new double[] {-0.5, -0.5, -0.5},
        new double[] {shape.nx() - 0.5, shape.ny() - 0.5, shape.nz() - 0.5});
  }

  /** From the first centre of a region's voxels to the last. */
  public static Bounds ofCentres(Region region) {
    double[] low = {region.x0(), region.y0(), region.z0()};
    return new Bounds(
        low,
        new double[] {
          low[0] + region.nx() - 1, low[1] + region.ny() - 1, low[2] + region.nz() - 1
        });
  }

  public double length(int axis) {
    return high[axis] - low[axis];
  }

  public double middle(int axis) {
    return (low[axis] + high[axis]) / 2;
  }

  /** The least box that holds the image of this one. */
  public Bounds mapped(Affine map) {
    double[] newLow = map.apply(low[0], low[1], low[2]);
    double[] newHigh = newLow.clone();
    for (int axis = 0; axis < 3; axis++) {
      for (int along = 0; along < 3; along++) {
        double travel = map.get(axis, along) * length(along);
        newLow[axis] += Math.min(0, travel);
        newHigh[axis] += Math.max(0, travel);
      }
    }
    return new Bounds(newLow, newHigh);
  }

  public Bounds union(Bounds other) {
    Bounds both = new Bounds(new double[3], new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      both.low[axis] = Math.min(low[axis], other.low[axis]);
      both.high[axis] = Math.max(high[axis], other.high[axis]);
    }
    return both;
  }
}
