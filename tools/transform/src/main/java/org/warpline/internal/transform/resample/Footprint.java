package org.warpline.internal.transform.resample;

import java.util.Arrays;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Volume;

/** Where linear or nearest interpolation of an image can give anything but its background. */
public final class Footprint {
  private final Volume image;
  private final float background;
  private final int ny;

  /**
   * For the points between rows y and y + 1 and planes z and z + 1, at 2 (z ny + y): the open range
   * of x that reaches a voxel other than background.
   */
  private final float[] ranges;

  // The open ranges of y and z that hold all of it.
  private float lowY = Float.POSITIVE_INFINITY;
  private float highY = Float.NEGATIVE_INFINITY;
  private float lowZ = Float.POSITIVE_INFINITY;
  private float highZ = Float.NEGATIVE_INFINITY;

  public Footprint(Volume image, float background, Workers workers) {
    this.image = image;
    this.background = background;
    this.ny = image.shape().ny();
    int nz = image.shape().nz();
    this.ranges = new float[Math.multiplyExact(2 * ny, nz)];
    workers.forEach(nz, (_, z) -> scanPlane(z));
    for (int z = 0; z < nz; z++) {
      widenPlane(z, Math.min(z + 1, nz - 1));
    }
  }

  private void scanPlane(int z) {
    float[] row = new float[image.shape().nx()];
    float[] blank = new float[row.length];
    Arrays.fill(blank, background);
    for (int y = 0; y < ny; y++) {
      image.rows().read(0, y, z, row);
      int first = Arrays.mismatch(row, blank);
      int at = 2 * (z * ny + y);
      ranges[at] = first < 0 ? Float.POSITIVE_INFINITY : first - 1;
      ranges[at + 1] = first < 0 ? Float.NEGATIVE_INFINITY : lastOther(row) + 1;
    }
  }

  private int lastOther(float[] row) {
    int last = row.length - 1;
    while (last > 0 && row[last] == background) {
      last--;
    }
    return last;
  }

  /** In place: rows are visited in order, and each takes in only later ones. */
  private void widenPlane(int z, int above) {
    for (int y = 0; y < ny; y++) {
      int at = 2 * (z * ny + y);
      if (ranges[at] < ranges[at + 1]) {
        lowY = Math.min(lowY, y - 1);
        highY = Math.max(highY, y + 1);
        lowZ = Math.min(lowZ, z - 1);
        highZ = z + 1;
      }
      int behind = Math.min(y + 1, ny - 1);
      takeIn(at, 2 * (z * ny + behind));
      takeIn(at, 2 * (above * ny + y));
      takeIn(at, 2 * (above * ny + behind));
    }
  }

  private void takeIn(int at, int other) {
    ranges[at] = Math.min(ranges[at], ranges[other]);
    ranges[at + 1] = Math.max(ranges[at + 1], ranges[other + 1]);
  }

  Volume image() {
    return image;
  }

  float background() {
    return background;
  }

  /** Walks along points in voxels to the first that may not be background, or past the end. */
  int firstTouching(float[][] points, int start, int step) {
    float[] x = points[0];
    float[] y = points[1];
    float[] z = points[2];
    int i = start;
    while (i >= 0 && i < x.length && !touches(x[i], y[i], z[i])) {
      i += step;
    }
    return i;
  }

  private boolean touches(float x, float y, float z) {
    if (!(z > lowZ && z < highZ && y > lowY && y < highY)) {
      return false;
    }
    int plane = (int) z;
    int at = 2 * (plane * ny + (int) y);
    return x > ranges[at] && x < ranges[at + 1];
  }
}
