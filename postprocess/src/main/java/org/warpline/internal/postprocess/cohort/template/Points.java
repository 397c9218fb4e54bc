package org.warpline.internal.postprocess.cohort.template;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Shape;

/** Points as three arrays of coordinates. */
final class Points {
  private Points() {}

  /** The images of the voxels of one plane. */
  static void ofPlane(Shape shape, int z, Affine map, float[][] points) {
    for (int axis = 0; axis < 3; axis++) {
      double step = map.get(axis, 0);
      for (int y = 0; y < shape.ny(); y++) {
        double start = map.coordinate(axis, 0, y, z);
        for (int x = 0; x < shape.nx(); x++) {
          points[axis][y * shape.nx() + x] = (float) (start + x * step);
        }
      }
    }
  }

  static float[][] copy(float[][] points) {
    return new float[][] {points[0].clone(), points[1].clone(), points[2].clone()};
  }

  static void transform(Affine map, float[][] points) {
    for (int i = 0; i < points[0].length; i++) {
      float x = points[0][i];
      float y = points[1][i];
      float z = points[2][i];
      for (int axis = 0; axis < 3; axis++) {
        points[axis][i] = (float) map.coordinate(axis, x, y, z);
      }
    }
  }
}
