package org.warpline.internal.imaging.resample;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Bounds;

/** A factor that is 1 inside a grid and falls smoothly to 0 at some of its faces. */
public final class Fade implements Factor {
  /** A set of faces has bit 2a for the low end of axis a, and bit 2a + 1 for its high end. */
  public static final int ALL_FACES = 0b111111;

  private static final double BEYOND_TARGET_VOXELS = 3;

  private final Affine toSource;
  private final double[] lowZero = new double[3];
  private final double[] highZero = new double[3];
  private final double[] perVoxel = new double[3];

  /** The factor reaches 0 at {@code reach} voxels outside a face, after falling over a width. */
  private Fade(Shape shape, Affine toSource, int faces, double[] reach, double[] width) {
    this.toSource = toSource;
    for (int axis = 0; axis < 3; axis++) {
      boolean low = (faces >> (2 * axis) & 1) != 0;
      boolean high = (faces >> (2 * axis + 1) & 1) != 0;
      lowZero[axis] = low ? -0.5 - reach[axis] : Double.NEGATIVE_INFINITY;
      highZero[axis] = high ? shape.along(axis) - 0.5 + reach[axis] : Double.POSITIVE_INFINITY;
      perVoxel[axis] = 1 / width[axis];
    }
  }

  /** Falls over the outer voxels of the target itself, to exactly 0 in the outermost. */
  public static Fade within(Shape target, double[] widthVoxels) {
    double[] reach = {-0.5, -0.5, -0.5};
    return new Fade(target, Affine.IDENTITY, ALL_FACES, reach, widthVoxels);
  }

  /** Falls outside the source, so that anatomy cut by its faces ends in no sharp edge. */
  public static Fade beyond(Grid source, Affine targetToWorld) {
    Affine toSource = source.voxelToWorld().inverse().after(targetToWorld);
    double[] width = footprints(toSource, BEYOND_TARGET_VOXELS);
    return new Fade(source.shape(), toSource, ALL_FACES, width, width);
  }

  /** Falls across the given faces of the source, within one target voxel. */
  public static Fade across(Grid source, int faces, Affine targetToWorld) {
    Affine toSource = source.voxelToWorld().inverse().after(targetToWorld);
    return new Fade(
        source.shape(), toSource, faces, footprints(toSource, 0.5), footprints(toSource, 1));
  }

  /** 0 up to 0, 1 from 1 on, and a smooth step between. */
  public static double step(double t) {
    return t <= 0 ? 0 : t >= 1 ? 1 : t * t * (3 - 2 * t);
  }

  @Override
  public void multiply(Region tile, float[] values, Workspace workspace) {
    Bounds reached = Bounds.ofCentres(tile).mapped(toSource);
    for (int axis = 0; axis < 3; axis++) {
      if (weight(axis, reached.low()[axis]) < 1 || weight(axis, reached.high()[axis]) < 1) {
        for (int row = 0; row < tile.ny() * tile.nz(); row++) {
          int z = tile.z0() + row / tile.ny();
          double start = toSource.coordinate(axis, tile.x0(), tile.y0() + row % tile.ny(), z);
          multiplyRow(axis, start, values, row * tile.nx(), tile.nx());
        }
      }
    }
  }

  private void multiplyRow(int axis, double start, float[] values, int offset, int count) {
    double step = toSource.get(axis, 0);
    for (int i = 0; i < count; i++) {
      values[offset + i] *= (float) weight(axis, start + i * step);
    }
  }

  private double weight(int axis, double position) {
    double inside = Math.min(position - lowZero[axis], highZero[axis] - position);
    return step(inside * perVoxel[axis]);
  }

  private static double[] footprints(Affine toSource, double targetVoxels) {
    double[] widths = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      widths[axis] = targetVoxels * Tiles.footprint(toSource, axis);
    }
    return widths;
  }
}
