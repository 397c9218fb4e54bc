package org.warpline.internal.preprocess.align;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/**
 * Points spread evenly over the anatomy of a thumbnail and a rim around it, with its values there.
 * They lie off the voxel centres, or interpolation would favour maps that keep voxels on voxels.
 *
 * @param points x, y and z of each, in voxels
 */
@SuppressWarnings("ArrayRecordComponent") // buffers, never compared
record SamplePoints(Thumbnail image, float[] points, float[] values, float[] weights) {
  /** The root of x^4 = x + 1, whose inverse powers make a low-discrepancy sequence in 3D. */
  private static final double ROOT = 1.2207440846057596;

  /** Where the blurred image is fainter than this, points count less and less. */
  private static final double RIM = 0.03;

  /**
   * Tries so many points, and keeps those that {@code near}, on any grid, does not show as empty.
   */
  static SamplePoints spread(Thumbnail image, Thumbnail near, int tries) {
    Shape shape = image.grid().shape();
    QuadraticSpline own = new QuadraticSpline(shape, image.values());
    QuadraticSpline nearness = new QuadraticSpline(near.grid().shape(), near.values());
    Affine toNear = near.grid().voxelToWorld().inverse().after(image.grid().voxelToWorld());
    QuadraticSpline mask = weightsOf(image);
    float[] points = new float[3 * tries];
    float[] values = new float[tries];
    float[] weights = new float[tries];
    float[] unused = new float[3];
    int kept = 0;
    for (int i : planeByPlane(shape, tries)) {
      float x = (shape.nx() - 1) * fraction(i / ROOT);
      float y = (shape.ny() - 1) * fraction(i / (ROOT * ROOT));
      float z = (shape.nz() - 1) * fraction(i / (ROOT * ROOT * ROOT));
      float weight =
          (float)
              Fade.step(
                  nearness.at(
                          (float) toNear.coordinate(0, x, y, z),
                          (float) toNear.coordinate(1, x, y, z),
                          (float) toNear.coordinate(2, x, y, z),
                          unused,
                          0)
                      / RIM);
      weights[kept] = mask == null ? weight : weight * mask.at(x, y, z, unused, 0);
      if (weights[kept] > 0) {
        points[3 * kept] = x;
        points[3 * kept + 1] = y;
        points[3 * kept + 2] = z;
        values[kept++] = own.at(x, y, z, unused, 0);
      }
    }
    return new SamplePoints(
        image,
        Arrays.copyOf(points, 3 * kept),
        Arrays.copyOf(values, kept),
        Arrays.copyOf(weights, kept));
  }

  static @Nullable QuadraticSpline weightsOf(Thumbnail image) {
    float[] weights = image.weights();
    return weights == null ? null : new QuadraticSpline(image.grid().shape(), weights);
  }

  int count() {
    return values.length;
  }

  /** The order in which to visit the points, so that what they read stays in the cache. */
  private static int[] planeByPlane(Shape shape, int tries) {
    int[] rows = new int[tries];
    int[] starts = new int[shape.ny() * shape.nz() + 1];
    for (int i = 0; i < tries; i++) {
      int z = (int) ((shape.nz() - 1) * fraction(i / (ROOT * ROOT * ROOT)));
      rows[i] = z * shape.ny() + (int) ((shape.ny() - 1) * fraction(i / (ROOT * ROOT)));
      starts[rows[i] + 1]++;
    }
    for (int row = 1; row < starts.length; row++) {
      starts[row] += starts[row - 1];
    }
    int[] order = new int[tries];
    for (int i = 0; i < tries; i++) {
      order[starts[rows[i]]++] = i;
    }
    return order;
  }

  private static float fraction(double value) {
    return (float) (value + 0.5 - Math.floor(value + 0.5));
  }
}
