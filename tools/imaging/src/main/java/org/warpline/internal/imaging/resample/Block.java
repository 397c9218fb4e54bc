package org.warpline.internal.imaging.resample;

import java.util.Arrays;
import org.warpline.internal.core.Region;
import org.warpline.internal.imaging.sample.CatmullRom;

/**
 * The part of an image that one tile needs, in the cache.
 *
 * <p>Each plane is an array of its own, and filters shift a plane by copying it: the compiler
 * vectorises a loop over several arrays only if all have the same index.
 */
final class Block {
  private static final int SHIFTED = Bins.BUFFERS;
  private static final int FIRST_PASS = SHIFTED + 1;
  private static final int SECOND_PASS = SHIFTED + 2;
  private static final int FIRST_PLANE = SHIFTED + 3;

  /** A point this near a voxel's centre takes its value. */
  private static final float ON_CENTRE_VOXELS = 1e-6f;

  private final int nx;
  private final int area;
  private final float[][] planes;
  private final boolean[] blank;
  private final Workspace workspace;

  Block(Bins source, Region region, Workspace workspace) {
    this.nx = region.nx();
    this.area = nx * region.ny();
    this.planes = new float[region.nz()][];
    this.blank = new boolean[region.nz()];
    this.workspace = workspace;
    for (int z = 0; z < planes.length; z++) {
      planes[z] = workspace.buffer(FIRST_PLANE + z, area);
    }
    source.read(region, planes, workspace);
    for (int z = 0; z < planes.length; z++) {
      blank[z] = Tiles.isZero(planes[z], area);
    }
  }

  /**
   * Filters along each axis. Voxel (0, 0, 0) then holds the result for the voxel that lay one
   * radius further along each, and the last two radii of each axis hold nothing of use.
   */
  void smooth(float[][] taps) {
    float[] first = workspace.buffer(FIRST_PASS, area);
    float[] second = workspace.buffer(SECOND_PASS, area);
    int shortened = area - nx * (taps[1].length - 1);
    for (int z = 0; z + taps[2].length <= planes.length; z++) {
      Arrays.fill(first, 0, area, 0);
      boolean allBlank = true;
      for (int k = 0; k < taps[2].length; k++) {
        if (!blank[z + k]) {
          addScaled(first, taps[2][k], planes[z + k], area);
          allBlank = false;
        }
      }
      blank[z] = allBlank;
      if (!allBlank) {
        filter(first, taps[1], nx, second, shortened);
        filter(second, taps[0], 1, planes[z], shortened - (taps[0].length - 1));
      }
    }
  }

  /** Catmull-Rom interpolation, at least one voxel from the low faces and two from the high. */
  float at(double x, double y, double z) {
    int i = (int) (x + ON_CENTRE_VOXELS);
    int j = (int) (y + ON_CENTRE_VOXELS);
    int k = (int) (z + ON_CENTRE_VOXELS);
    float tx = (float) (x - i);
    float ty = (float) (y - j);
    float tz = (float) (z - k);
    if (Math.abs(tx) + Math.abs(ty) + Math.abs(tz) < ON_CENTRE_VOXELS) {
      return planes[k][j * nx + i];
    }
    if (blank[k - 1] && blank[k] && blank[k + 1] && blank[k + 2]) {
      return 0;
    }
    int corner = (j - 1) * nx + i - 1;
    return CatmullRom.between(
        CatmullRom.inPlane(planes[k - 1], corner, nx, tx, ty),
        CatmullRom.inPlane(planes[k], corner, nx, tx, ty),
        CatmullRom.inPlane(planes[k + 1], corner, nx, tx, ty),
        CatmullRom.inPlane(planes[k + 2], corner, nx, tx, ty),
        tz);
  }

  static void addScaled(float[] sums, float weight, float[] values, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += weight * values[i];
    }
  }

  private void filter(float[] from, float[] taps, int stride, float[] into, int count) {
    float[] shifted = workspace.buffer(SHIFTED, area);
    Arrays.fill(into, 0, count, 0);
    for (int k = 0; k < taps.length; k++) {
      System.arraycopy(from, k * stride, shifted, 0, count);
      addScaled(into, taps[k], shifted, count);
    }
  }
}
