package org.warpline.internal.transform;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Volume;

/** The map p + d(p) of a warp file, linear between its voxels. */
public final class StoredWarp implements Transform {
  private static final double INVERSE_TOLERANCE_VOXELS = 1e-4;
  private static final double DIFFERENCE_VOXELS = 0.01;

  private final Volume field;
  private final Affine voxelToWorld;
  private final Affine worldToVoxel;
  private final Affine affinePart;
  private final @Nullable GridBounds stillBeyond;

  private StoredWarp(Volume field, Affine affinePart, @Nullable GridBounds stillBeyond) {
    this.field = field;
    this.voxelToWorld = field.grid().voxelToWorld();
    this.worldToVoxel = voxelToWorld.inverse();
    this.affinePart = affinePart;
    this.stillBeyond = stillBeyond;
  }

  /** Beyond its grid it goes on from the nearest face, with the slope of its affine part. */
  public static StoredWarp continued(Volume field, Affine affinePart) {
    return new StoredWarp(field, affinePart, null);
  }

  /** Beyond its grid points stay where they are, as in ITK. */
  public static StoredWarp asInItk(Volume field) {
    return new StoredWarp(field, overallAffine(field), new GridBounds(field.grid()));
  }

  /** The affine map that fits the corners of the grid best. */
  private static Affine overallAffine(Volume field) {
    double[] rows = field.grid().voxelToWorld().toArray();
    Shape shape = field.shape();
    int[] last = {shape.nx() - 1, shape.ny() - 1, shape.nz() - 1};
    for (int corner = 0; corner < 8; corner++) {
      int[] side = {corner & 1, corner >> 1 & 1, corner >> 2};
      for (int c = 0; c < 3; c++) {
        double d = field.get(c, side[0] * last[0], side[1] * last[1], side[2] * last[2]);
        rows[4 * c + 3] += d / 8;
        for (int axis = 0; axis < 3; axis++) {
          double slope = d * (2 * side[axis] - 1) / (4 * Math.max(1, last[axis]));
          rows[4 * c + axis] += slope;
          rows[4 * c + 3] -= slope * last[axis] / 2;
        }
      }
    }
    Affine fitted = new Affine(rows).after(field.grid().voxelToWorld().inverse());
    return Limits.isInvertible(fitted) ? fitted : Affine.IDENTITY;
  }

  @Override
  public void map(double[] x, double[] y, double[] z, int count) {
    new Linear(stillBeyond).map(x, y, z, count);
  }

  @Override
  public LazyVolume displacementOn(Grid grid) {
    return grid.matches(field.grid()) ? LazyVolume.of(field) : Transform.super.displacementOn(grid);
  }

  /** The inverse of the continued map. Counts the points at which it was not found. */
  public Transform inverse(LongAdder misses) {
    Affine rough = affinePart.inverse();
    double voxelMm = StrictMath.cbrt(Math.abs(voxelToWorld.determinant()));
    double toleranceMm =
        INVERSE_TOLERANCE_VOXELS * voxelMm * StrictMath.cbrt(Math.abs(affinePart.determinant()));
    return (x, y, z, count) -> {
      Inverter inverter =
          new Inverter(new Linear(null), rough, toleranceMm, DIFFERENCE_VOXELS * voxelMm);
      double[] target = new double[3];
      double[] point = rough.apply(0, 0, 0);
      for (int i = 0; i < count; i++) {
        inverter.advance(point, x[i] - target[0], y[i] - target[1], z[i] - target[2]);
        target[0] = x[i];
        target[1] = y[i];
        target[2] = z[i];
        if (!inverter.solve(target, point)) {
          point = rough.apply(x[i], y[i], z[i]);
          misses.add(inverter.solve(target, point) ? 0 : 1);
        }
        x[i] = point[0];
        y[i] = point[1];
        z[i] = point[2];
      }
    };
  }

  private final class Linear implements Probe {
    private final @Nullable GridBounds bounds;
    private final double[] inside = new double[3];
    private final double[] fractions = new double[3];
    private final long[] steps = new long[3];

    Linear(@Nullable GridBounds bounds) {
      this.bounds = bounds;
    }

    @Override
    public void at(double x, double y, double z, double[] into) {
      into[0] = x;
      into[1] = y;
      into[2] = z;
      if (bounds != null && !bounds.contains(x, y, z)) {
        return;
      }
      long corner = 0;
      long stride = 1;
      boolean beyond = false;
      for (int axis = 0; axis < 3; axis++) {
        int last = field.shape().along(axis) - 1;
        double voxel = worldToVoxel.coordinate(axis, x, y, z);
        inside[axis] = voxel < 0 ? 0 : voxel > last ? last : voxel;
        beyond |= inside[axis] != voxel;
        int below = (int) inside[axis];
        fractions[axis] = inside[axis] - below;
        steps[axis] = below < last ? stride : 0;
        corner += below * stride;
        stride *= last + 1;
      }
      for (int c = 0; c < 3; c++) {
        double low = inPlane(c, corner);
        into[c] += low + fractions[2] * (inPlane(c, corner + steps[2]) - low);
      }
      if (beyond && bounds == null) {
        continueFromFace(x, y, z, into);
      }
    }

    private void continueFromFace(double x, double y, double z, double[] into) {
      double[] face = voxelToWorld.apply(inside[0], inside[1], inside[2]);
      double[] outward = {x - face[0], y - face[1], z - face[2]};
      for (int c = 0; c < 3; c++) {
        double moved = affinePart.coordinate(c, outward[0], outward[1], outward[2]);
        into[c] += moved - affinePart.get(c, 3) - outward[c];
      }
    }

    private double inPlane(int component, long corner) {
      double front = inRow(component, corner);
      return front + fractions[1] * (inRow(component, corner + steps[1]) - front);
    }

    private double inRow(int component, long corner) {
      double left = field.at(component, corner);
      return left + fractions[0] * (field.at(component, corner + steps[0]) - left);
    }
  }
}
