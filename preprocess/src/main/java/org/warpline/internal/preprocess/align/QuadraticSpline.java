package org.warpline.internal.preprocess.align;

import java.util.Arrays;
import org.warpline.internal.core.Shape;

/**
 * A quadratic B-spline with its gradient, over a small array whose outer voxels repeat. The
 * gradient of linear interpolation jumps between cells, and those jumps let the last bits of an
 * image decide where the search ends.
 */
final class QuadraticSpline {
  private final float[] voxels;
  private final int nx;
  private final int ny;
  private final int nz;

  QuadraticSpline(Shape shape, float[] voxels) {
    this.voxels = voxels;
    this.nx = shape.nx();
    this.ny = shape.ny();
    this.nz = shape.nz();
  }

  /**
   * Returns the value, and puts its three derivatives into {@code gradients} from {@code offset}.
   */
  float at(float x, float y, float z, float[] gradients, int offset) {
    float sx = shifted(x, nx);
    float sy = shifted(y, ny);
    float sz = shifted(z, nz);
    int i = (int) sx;
    int j = (int) sy;
    int k = (int) sz;
    float tx = sx - i;
    float ty = sy - j;
    float tz = sz - k;
    int left = index(i, nx);
    int middle = index(i + 1, nx);
    int right = index(i + 2, nx);
    float value = 0;
    float alongX = 0;
    float alongY = 0;
    float alongZ = 0;
    for (int tap = 0; tap < 3; tap++) {
      int plane = index(k + tap, nz) * ny;
      int near = (plane + index(j, ny)) * nx;
      int centre = (plane + index(j + 1, ny)) * nx;
      int far = (plane + index(j + 2, ny)) * nx;
      float a = blend(voxels[near + left], voxels[centre + left], voxels[far + left], ty);
      float b = blend(voxels[near + middle], voxels[centre + middle], voxels[far + middle], ty);
      float c = blend(voxels[near + right], voxels[centre + right], voxels[far + right], ty);
      float da = slope(voxels[near + left], voxels[centre + left], voxels[far + left], ty);
      float db = slope(voxels[near + middle], voxels[centre + middle], voxels[far + middle], ty);
      float dc = slope(voxels[near + right], voxels[centre + right], voxels[far + right], ty);
      float first = tap == 0 ? 1 : 0;
      float second = tap == 1 ? 1 : 0;
      float third = 1 - first - second;
      float weight = blend(first, second, third, tz);
      float inPlane = blend(a, b, c, tx);
      value += weight * inPlane;
      alongX += weight * slope(a, b, c, tx);
      alongY += weight * blend(da, db, dc, tx);
      alongZ += slope(first, second, third, tz) * inPlane;
    }
    gradients[offset] = alongX;
    gradients[offset + 1] = alongY;
    gradients[offset + 2] = alongZ;
    return value;
  }

  /** Puts the derivatives by x, y, z, xx, yy, zz, xy, xz and yz into {@code into}. */
  void derivativesAt(float x, float y, float z, float[] into) {
    float sx = shifted(x, nx);
    float sy = shifted(y, ny);
    float sz = shifted(z, nz);
    int i = (int) sx;
    int j = (int) sy;
    int k = (int) sz;
    float tx = sx - i;
    float ty = sy - j;
    float tz = sz - k;
    int left = index(i, nx);
    int middle = index(i + 1, nx);
    int right = index(i + 2, nx);
    Arrays.fill(into, 0);
    for (int tap = 0; tap < 3; tap++) {
      int plane = index(k + tap, nz) * ny;
      int near = (plane + index(j, ny)) * nx;
      int centre = (plane + index(j + 1, ny)) * nx;
      int far = (plane + index(j + 2, ny)) * nx;
      float a = blend(voxels[near + left], voxels[near + middle], voxels[near + right], tx);
      float b = blend(voxels[centre + left], voxels[centre + middle], voxels[centre + right], tx);
      float c = blend(voxels[far + left], voxels[far + middle], voxels[far + right], tx);
      float da = slope(voxels[near + left], voxels[near + middle], voxels[near + right], tx);
      float db = slope(voxels[centre + left], voxels[centre + middle], voxels[centre + right], tx);
      float dc = slope(voxels[far + left], voxels[far + middle], voxels[far + right], tx);
      float dda = curvature(voxels[near + left], voxels[near + middle], voxels[near + right]);
      float ddb = curvature(voxels[centre + left], voxels[centre + middle], voxels[centre + right]);
      float ddc = curvature(voxels[far + left], voxels[far + middle], voxels[far + right]);
      float first = tap == 0 ? 1 : 0;
      float second = tap == 1 ? 1 : 0;
      float third = 1 - first - second;
      float weight = blend(first, second, third, tz);
      float rise = slope(first, second, third, tz);
      float inPlane = blend(a, b, c, ty);
      float alongX = blend(da, db, dc, ty);
      float alongY = slope(a, b, c, ty);
      into[0] += weight * alongX;
      into[1] += weight * alongY;
      into[2] += rise * inPlane;
      into[3] += weight * blend(dda, ddb, ddc, ty);
      into[4] += weight * curvature(a, b, c);
      into[5] += curvature(first, second, third) * inPlane;
      into[6] += weight * slope(da, db, dc, ty);
      into[7] += rise * alongX;
      into[8] += rise * alongY;
    }
  }

  private static float curvature(float a, float b, float c) {
    return a - b + c - b;
  }

  /** The spline of three voxels, from halfway to the first at t = 0 to halfway to the last at 1. */
  private static float blend(float a, float b, float c, float t) {
    return 0.5f * (a + b) + t * (b - a + 0.5f * t * (a - b + c - b));
  }

  private static float slope(float a, float b, float c, float t) {
    return b - a + t * (a - b + c - b);
  }

  /**
   * A position plus 3/2, held to where the spline is not constant. Branches that are nearly always
   * right cost far less than Math.min and Math.max on floats.
   */
  private static float shifted(float position, int length) {
    return position > -1 ? (position < length ? position + 1.5f : length + 1.5f) : 0.5f;
  }

  private static int index(int shifted, int length) {
    return Math.max(0, Math.min(length - 1, shifted - 2));
  }
}
