package org.warpline.internal.imaging.sample;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;

/** Reads a volume at points in its voxel coordinates, from any number of threads. */
public final class Sampler {
  /** A coordinate is held to this, so that the indices of its neighbours do not overflow. */
  private static final int FARTHEST_VOXEL = 1 << 30;

  private final Volume volume;
  private final int component;
  private final Interpolation interpolation;
  private final Boundary boundary;
  private final boolean hasBackground;
  private final float background;
  private final int nx;
  private final int ny;
  private final int nz;
  private final long plane;

  /**
   * One component of an image. As in ITK, it reaches half a voxel beyond its outer centres, and the
   * outer voxels repeat for that half. Farther out, and at a NaN coordinate, lies the background.
   */
  public Sampler(Volume volume, int component, Interpolation interpolation, float background) {
    this(volume, component, interpolation, Boundary.REPEAT, true, background);
  }

  /** A field that is defined everywhere: a scalar or a vector. */
  public Sampler(Volume volume, Interpolation interpolation, Boundary boundary) {
    this(volume, 0, interpolation, boundary, false, 0);
  }

  private Sampler(
      Volume volume,
      int component,
      Interpolation interpolation,
      Boundary boundary,
      boolean hasBackground,
      float background) {
    this.volume = volume;
    this.component = component;
    this.interpolation = interpolation;
    this.boundary = boundary;
    this.hasBackground = hasBackground;
    this.background = background;
    this.nx = volume.shape().nx();
    this.ny = volume.shape().ny();
    this.nz = volume.shape().nz();
    this.plane = (long) nx * ny;
  }

  /** An image on another grid of the same world, with zero beyond it. */
  public static LazyVolume resampled(Volume image, Interpolation interpolation, Grid grid) {
    Sampler sampler = new Sampler(image, 0, interpolation, 0);
    Affine toVoxel = image.grid().voxelToWorld().inverse().after(grid.voxelToWorld());
    return new LazyVolume(
        VolumeHeader.image(grid, 1),
        () -> (_, y, z, into) -> sampler.sampleRow(toVoxel, y, z, grid.shape().nx(), into, 0));
  }

  public float at(double x, double y, double z) {
    if (isBackground(x, y, z)) {
      return background;
    }
    return switch (interpolation) {
      case NEAREST -> voxel(component, floor(x + 0.5), floor(y + 0.5), floor(z + 0.5));
      case LINEAR -> linear(x, y, z);
      case CUBIC -> cubic(x, y, z);
    };
  }

  /** Puts every component of a field into {@code into}, by linear or cubic interpolation. */
  public void at(double x, double y, double z, double[] into) {
    int i = floor(x);
    int j = floor(y);
    int k = floor(z);
    float tx = (float) (x - i);
    float ty = (float) (y - j);
    float tz = (float) (z - k);
    for (int c = 0; c < volume.components(); c++) {
      into[c] =
          interpolation == Interpolation.CUBIC
              ? cubic(c, i, j, k, tx, ty, tz)
              : linear(c, i, j, k, tx, ty, tz);
    }
  }

  /** Puts the values at the first {@code count} points into {@code into}, from {@code offset}. */
  public void sample(float[] x, float[] y, float[] z, int count, float[] into, int offset) {
    // A loop of its own for the usual kernel, so that it is compiled with that alone inlined.
    if (interpolation == Interpolation.LINEAR) {
      sampleLinear(x, y, z, count, into, offset);
      return;
    }
    for (int i = 0; i < count; i++) {
      into[offset + i] = at(x[i], y[i], z[i]);
    }
  }

  /** Samples where {@code toVoxel} takes the points (0, y, z) to (count - 1, y, z). */
  public void sampleRow(Affine toVoxel, int y, int z, int count, float[] into, int offset) {
    double[] start = toVoxel.apply(0, y, z);
    double stepX = toVoxel.get(0, 0);
    double stepY = toVoxel.get(1, 0);
    double stepZ = toVoxel.get(2, 0);
    for (int i = 0; i < count; i++) {
      // In floats, a point that misses a voxel's centre by the rounding of a matrix lies on it.
      into[offset + i] =
          at(
              (float) (start[0] + i * stepX),
              (float) (start[1] + i * stepY),
              (float) (start[2] + i * stepZ));
    }
  }

  private void sampleLinear(float[] x, float[] y, float[] z, int count, float[] into, int offset) {
    for (int i = 0; i < count; i++) {
      into[offset + i] = isBackground(x[i], y[i], z[i]) ? background : linear(x[i], y[i], z[i]);
    }
  }

  private boolean isBackground(double x, double y, double z) {
    return hasBackground
        && !(x >= -0.5 && x < nx - 0.5 && y >= -0.5 && y < ny - 0.5 && z >= -0.5 && z < nz - 0.5);
  }

  private float linear(double x, double y, double z) {
    int i = floor(x);
    int j = floor(y);
    int k = floor(z);
    return linear(component, i, j, k, (float) (x - i), (float) (y - j), (float) (z - k));
  }

  private float linear(int c, int i, int j, int k, float tx, float ty, float tz) {
    if ((i | j | k) < 0 || i >= nx - 1 || j >= ny - 1 || k >= nz - 1) {
      return mix(
          linearAtBoundary(c, i, j, k, tx, ty), linearAtBoundary(c, i, j, k + 1, tx, ty), tz);
    }
    long low = i + (long) nx * j + plane * k;
    long high = low + plane;
    return mix(
        mix(linearInRow(c, low, tx), linearInRow(c, low + nx, tx), ty),
        mix(linearInRow(c, high, tx), linearInRow(c, high + nx, tx), ty),
        tz);
  }

  private float linearInRow(int c, long left, float t) {
    return mix(volume.at(c, left), volume.at(c, left + 1), t);
  }

  private float linearAtBoundary(int c, int i, int j, int k, float tx, float ty) {
    return mix(
        mix(voxel(c, i, j, k), voxel(c, i + 1, j, k), tx),
        mix(voxel(c, i, j + 1, k), voxel(c, i + 1, j + 1, k), tx),
        ty);
  }

  private static float mix(float from, float to, float fraction) {
    return from + fraction * (to - from);
  }

  private float cubic(double x, double y, double z) {
    int i = floor(x);
    int j = floor(y);
    int k = floor(z);
    return cubic(component, i, j, k, (float) (x - i), (float) (y - j), (float) (z - k));
  }

  private float cubic(int c, int i, int j, int k, float tx, float ty, float tz) {
    float[] values = volume.array(c);
    int corner = ((k - 1) * ny + j - 1) * nx + i - 1;
    int row = nx;
    int area = (int) plane;
    if (values == null || i < 1 || j < 1 || k < 1 || i >= nx - 2 || j >= ny - 2 || k >= nz - 2) {
      if (boundary == Boundary.ZERO && isBeyondCubicReach(i, j, k)) {
        return 0;
      }
      values = neighbours(c, i - 1, j - 1, k - 1);
      corner = 0;
      row = 4;
      area = 16;
    }
    return CatmullRom.between(
        CatmullRom.inPlane(values, corner, row, tx, ty),
        CatmullRom.inPlane(values, corner + area, row, tx, ty),
        CatmullRom.inPlane(values, corner + 2 * area, row, tx, ty),
        CatmullRom.inPlane(values, corner + 3 * area, row, tx, ty),
        tz);
  }

  private boolean isBeyondCubicReach(int i, int j, int k) {
    return i < -2 || j < -2 || k < -2 || i > nx || j > ny || k > nz;
  }

  /** The 4 × 4 × 4 voxels from (i, j, k) on, whatever their storage and wherever they lie. */
  private float[] neighbours(int c, int i, int j, int k) {
    float[] values = new float[64];
    for (int row = 0; row < 16; row++) {
      int y = boundary.index(j + (row & 3), ny);
      int z = boundary.index(k + (row >> 2), nz);
      for (int tap = 0; tap < 4 && (y | z) >= 0; tap++) {
        int x = boundary.index(i + tap, nx);
        values[4 * row + tap] = x < 0 ? 0 : volume.at(c, x + (long) nx * y + plane * z);
      }
    }
    return values;
  }

  private float voxel(int c, int i, int j, int k) {
    int x = boundary.index(i, nx);
    int y = boundary.index(j, ny);
    int z = boundary.index(k, nz);
    return (x | y | z) < 0 ? 0 : volume.at(c, x + (long) nx * y + plane * z);
  }

  private static int floor(double coordinate) {
    int below = (int) coordinate;
    if (coordinate >= 0 && below < FARTHEST_VOXEL) {
      return below;
    }
    return Math.clamp((long) Math.floor(coordinate), -FARTHEST_VOXEL, FARTHEST_VOXEL);
  }
}
