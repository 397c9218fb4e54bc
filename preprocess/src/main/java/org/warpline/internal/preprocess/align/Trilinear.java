package org.warpline.internal.preprocess.align;

import org.warpline.internal.numerics.Shape;

/** Linear interpolation with its gradient, in a small array whose outer voxels repeat. */
final class Trilinear {
  private final float[] voxels;
  private final int nx;
  private final int area;
  private final float endX;
  private final float endY;
  private final float endZ;

  Trilinear(Shape shape, float[] voxels) {
    this.voxels = voxels;
    this.nx = shape.nx();
    this.area = nx * shape.ny();
    this.endX = Math.nextDown(shape.nx() - 1f);
    this.endY = Math.nextDown(shape.ny() - 1f);
    this.endZ = Math.nextDown(shape.nz() - 1f);
  }

  /** Returns the value, and puts its three derivatives into {@code slopes} from {@code offset}. */
  float at(float x, float y, float z, float[] slopes, int offset) {
    float insideX = clamp(x, endX);
    float insideY = clamp(y, endY);
    float insideZ = clamp(z, endZ);
    int i = (int) insideX;
    int j = (int) insideY;
    int k = (int) insideZ;
    float tx = insideX - i;
    float ty = insideY - j;
    float tz = insideZ - k;
    int low = i + j * nx + k * area;
    int high = low + area;
    float dx00 = voxels[low + 1] - voxels[low];
    float dx10 = voxels[low + nx + 1] - voxels[low + nx];
    float dx01 = voxels[high + 1] - voxels[high];
    float dx11 = voxels[high + nx + 1] - voxels[high + nx];
    float v00 = voxels[low] + tx * dx00;
    float v01 = voxels[high] + tx * dx01;
    float dy0 = voxels[low + nx] + tx * dx10 - v00;
    float dy1 = voxels[high + nx] + tx * dx11 - v01;
    float dx0 = dx00 + ty * (dx10 - dx00);
    float dx1 = dx01 + ty * (dx11 - dx01);
    float v0 = v00 + ty * dy0;
    float dz = v01 + ty * dy1 - v0;
    slopes[offset] = x == insideX ? dx0 + tz * (dx1 - dx0) : 0;
    slopes[offset + 1] = y == insideY ? dy0 + tz * (dy1 - dy0) : 0;
    slopes[offset + 2] = z == insideZ ? dz : 0;
    return v0 + tz * dz;
  }

  /** Branches that are nearly always right cost far less than Math.min and Math.max on floats. */
  private static float clamp(float position, float end) {
    return position > 0 ? (position < end ? position : end) : 0;
  }
}
