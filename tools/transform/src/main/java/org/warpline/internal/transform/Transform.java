package org.warpline.internal.transform;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.LazyVolume;

/**
 * A map of points in RAS millimetres, for any number of threads. {@link #displacementOn} turns it
 * into what {@link Jacobian} differentiates and images are resampled through.
 */
@FunctionalInterface
public interface Transform {
  /** Replaces the first {@code count} points by their images. */
  void map(double[] x, double[] y, double[] z, int count);

  static Transform of(Affine affine) {
    return (x, y, z, count) -> {
      for (int i = 0; i < count; i++) {
        double mappedX = affine.coordinate(0, x[i], y[i], z[i]);
        double mappedY = affine.coordinate(1, x[i], y[i], z[i]);
        z[i] = affine.coordinate(2, x[i], y[i], z[i]);
        x[i] = mappedX;
        y[i] = mappedY;
      }
    };
  }

  default double[] apply(double... point) {
    double[][] xyz = {{point[0]}, {point[1]}, {point[2]}};
    map(xyz[0], xyz[1], xyz[2], 1);
    return new double[] {xyz[0][0], xyz[1][0], xyz[2][0]};
  }

  /** This map first, then the next. */
  default Transform then(Transform next) {
    return (x, y, z, count) -> {
      map(x, y, z, count);
      next.map(x, y, z, count);
    };
  }

  /** The displacement in RAS millimetres of each voxel of a grid. */
  default LazyVolume displacementOn(Grid grid) {
    return MappedRows.of(this, Affine.IDENTITY, grid);
  }
}
