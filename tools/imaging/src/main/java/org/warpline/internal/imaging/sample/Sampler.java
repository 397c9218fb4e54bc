package org.warpline.internal.imaging.sample;

import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.Volume;

/**
 * Reads one component of a volume at points in its voxel coordinates, from any number of threads.
 *
 * <p>As in ITK, the volume reaches half a voxel beyond its outer centres, and the outer voxels are
 * repeated for that half. Farther out, and at a NaN coordinate, lies the background.
 */
public final class Sampler {
  private final Volume volume;
  private final int component;
  private final Interpolation interpolation;
  private final float background;
  private final int lastX;
  private final int lastY;
  private final int lastZ;
  private final long row;
  private final long plane;

  public Sampler(Volume volume, int component, Interpolation interpolation, float background) {
    this.volume = volume;
    this.component = component;
    this.interpolation = interpolation;
    this.background = background;
    this.lastX = volume.shape().nx() - 1;
    this.lastY = volume.shape().ny() - 1;
    this.lastZ = volume.shape().nz() - 1;
    this.row = volume.shape().nx();
    this.plane = row * volume.shape().ny();
  }

  public float at(float x, float y, float z) {
    return switch (interpolation) {
      case NEAREST -> nearest(x, y, z);
      case LINEAR -> linear(x, y, z);
      case CUBIC -> cubic(x, y, z);
    };
  }

  /** Puts the values at the first {@code count} points into {@code into}, from {@code offset}. */
  public void sample(float[] x, float[] y, float[] z, int count, float[] into, int offset) {
    // One loop per method, so that each is compiled with its own kernel inlined.
    switch (interpolation) {
      case NEAREST -> sampleNearest(x, y, z, count, into, offset);
      case LINEAR -> sampleLinear(x, y, z, count, into, offset);
      case CUBIC -> sampleCubic(x, y, z, count, into, offset);
    }
  }

  /** Samples where {@code toVoxel} takes the points (0, y, z) to (count - 1, y, z). */
  public void sampleRow(Affine toVoxel, int y, int z, int count, float[] into, int offset) {
    double[] start = toVoxel.apply(0, y, z);
    double stepX = toVoxel.get(0, 0);
    double stepY = toVoxel.get(1, 0);
    double stepZ = toVoxel.get(2, 0);
    for (int i = 0; i < count; i++) {
      into[offset + i] =
          at(
              (float) (start[0] + i * stepX),
              (float) (start[1] + i * stepY),
              (float) (start[2] + i * stepZ));
    }
  }

  private void sampleNearest(float[] x, float[] y, float[] z, int count, float[] into, int offset) {
    for (int i = 0; i < count; i++) {
      into[offset + i] = nearest(x[i], y[i], z[i]);
    }
  }

  private void sampleLinear(float[] x, float[] y, float[] z, int count, float[] into, int offset) {
    for (int i = 0; i < count; i++) {
      into[offset + i] = linear(x[i], y[i], z[i]);
    }
  }

  private void sampleCubic(float[] x, float[] y, float[] z, int count, float[] into, int offset) {
    for (int i = 0; i < count; i++) {
      into[offset + i] = cubic(x[i], y[i], z[i]);
    }
  }

  private boolean contains(float x, float y, float z) {
    return x >= -0.5f
        && x < lastX + 0.5f
        && y >= -0.5f
        && y < lastY + 0.5f
        && z >= -0.5f
        && z < lastZ + 0.5f;
  }

  private float nearest(float x, float y, float z) {
    if (!contains(x, y, z)) {
      return background;
    }
    // In double the sum is exact, so it cannot round up to a voxel beyond the last.
    return voxel((int) (x + 0.5) + row * (int) (y + 0.5) + plane * (int) (z + 0.5));
  }

  private float linear(float x, float y, float z) {
    if (!contains(x, y, z)) {
      return background;
    }
    int i = (int) x;
    int j = (int) y;
    int k = (int) z;
    // In the outer half voxel both neighbours are the outer voxel.
    int right = x >= 0 && i < lastX ? 1 : 0;
    long up = y >= 0 && j < lastY ? row : 0;
    long above = z >= 0 && k < lastZ ? plane : 0;
    long corner = i + row * j + plane * k;
    float v000 = voxel(corner);
    float v100 = voxel(corner + right);
    float v010 = voxel(corner + up);
    float v110 = voxel(corner + up + right);
    float v001 = voxel(corner + above);
    float v101 = voxel(corner + above + right);
    float v011 = voxel(corner + above + up);
    float v111 = voxel(corner + above + up + right);
    float tx = x - i;
    float ty = y - j;
    float low = mix(mix(v000, v100, tx), mix(v010, v110, tx), ty);
    float high = mix(mix(v001, v101, tx), mix(v011, v111, tx), ty);
    return mix(low, high, z - k);
  }

  private static float mix(float from, float to, float fraction) {
    return from + fraction * (to - from);
  }

  private float cubic(float x, float y, float z) {
    if (!contains(x, y, z)) {
      return background;
    }
    int k = (int) Math.floor(z);
    return CatmullRom.between(
        cubicInPlane(x, y, k - 1),
        cubicInPlane(x, y, k),
        cubicInPlane(x, y, k + 1),
        cubicInPlane(x, y, k + 2),
        z - k);
  }

  private float cubicInPlane(float x, float y, int k) {
    long start = plane * clamp(k, lastZ);
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    return CatmullRom.between(
        cubicInRow(start + row * clamp(j - 1, lastY), i, x - i),
        cubicInRow(start + row * clamp(j, lastY), i, x - i),
        cubicInRow(start + row * clamp(j + 1, lastY), i, x - i),
        cubicInRow(start + row * clamp(j + 2, lastY), i, x - i),
        y - j);
  }

  private float cubicInRow(long start, int i, float fraction) {
    return CatmullRom.between(
        voxel(start + clamp(i - 1, lastX)),
        voxel(start + clamp(i, lastX)),
        voxel(start + clamp(i + 1, lastX)),
        voxel(start + clamp(i + 2, lastX)),
        fraction);
  }

  private static int clamp(int index, int last) {
    return Math.max(0, Math.min(index, last));
  }

  private float voxel(long index) {
    return volume.at(component, index);
  }
}
