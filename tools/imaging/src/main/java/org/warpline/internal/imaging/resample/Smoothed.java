package org.warpline.internal.imaging.resample;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.intensity.Normalisation;
import org.warpline.internal.imaging.sample.RasView;

/**
 * A normalised image as a target grid sees it: smoothed on its own grid, so that nothing aliases,
 * then read by cubic interpolation, which adds no blur. Beyond the image's faces its outer voxels
 * repeat.
 */
public final class Smoothed implements Factor {
  /** A bin may be this many sigmas wide. */
  private static final double BIN_IN_SIGMAS = 1.1;

  /** The length of a block in bins: it should fit a core's share of the cache. */
  private static final double BLOCK_LENGTH = 71;

  private final Bins bins;
  private final Affine toBins;
  private final float[][] taps = new float[3][];
  private final float ceiling;

  // Beyond these bins the smoothed image no longer changes.
  private final int[] lowest = new int[3];
  private final int[] highest = new int[3];

  /**
   * Prepares the filters.
   *
   * @param sigmaVoxels the whole blur, binning included, in voxels of the target
   */
  public Smoothed(
      RasView image, Normalisation normalisation, Affine targetToWorld, double sigmaVoxels) {
    Affine toVoxels = image.grid().voxelToWorld().inverse().after(targetToWorld);
    int[] bin = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      double sigma = sigmaVoxels * Tiles.footprint(toVoxels, axis);
      int length = image.grid().shape().along(axis);
      // Wider blur and farther points would cost without bound for an image in the wrong unit.
      sigma = Math.min(sigma, Math.max(16, length / 8.0));
      bin[axis] = Math.max(1, Rounding.floor(BIN_IN_SIGMAS * sigma));
      double squared = (double) bin[axis] * bin[axis];
      taps[axis] = Gaussian.taps((sigma * sigma - (squared - 1) / 12) / squared);
      lowest[axis] = -1 - taps[axis].length / 2;
      highest[axis] = Math.ceilDiv(length, bin[axis]) + taps[axis].length / 2;
    }
    this.bins = new Bins(image, normalisation, new Shape(bin[0], bin[1], bin[2]));
    this.toBins = bins.fromVoxels().after(toVoxels);
    // The cubic overshoots a little at sharp edges.
    this.ceiling = normalisation.ceiling();
  }

  @Override
  public int tileLength(int axis) {
    return Math.max(1, Rounding.floor(BLOCK_LENGTH / toBins.columnLength(axis)));
  }

  @Override
  public void multiply(Region tile, float[] values, Workspace workspace) {
    int[] first = new int[3];
    int[] start = new int[3];
    int[] length = new int[3];
    Bounds reached = Bounds.ofCentres(tile).mapped(toBins);
    for (int axis = 0; axis < 3; axis++) {
      first[axis] = Rounding.ceil(clamp(reached.low()[axis], axis)) - 2;
      int last = Rounding.floor(clamp(reached.high()[axis], axis)) + 2;
      start[axis] = first[axis] - taps[axis].length / 2;
      length[axis] = last - first[axis] + taps[axis].length;
    }
    Region needed = new Region(start[0], start[1], start[2], length[0], length[1], length[2]);
    Block block = new Block(bins, needed, workspace);
    block.smooth(taps);
    for (int row = 0; row < tile.ny() * tile.nz(); row++) {
      int z = tile.z0() + row / tile.ny();
      double[] point = toBins.apply(tile.x0(), tile.y0() + row % tile.ny(), z);
      multiplyRow(block, first, point, values, row * tile.nx(), tile.nx());
    }
  }

  private void multiplyRow(
      Block block, int[] first, double[] start, float[] values, int offset, int count) {
    double stepX = toBins.get(0, 0);
    double stepY = toBins.get(1, 0);
    double stepZ = toBins.get(2, 0);
    for (int i = 0; i < count; i++) {
      if (values[offset + i] != 0) {
        float value =
            block.at(
                clamp(start[0] + i * stepX, 0) - first[0],
                clamp(start[1] + i * stepY, 1) - first[1],
                clamp(start[2] + i * stepZ, 2) - first[2]);
        values[offset + i] *= Math.min(Math.max(value, 0), ceiling);
      }
    }
  }

  private double clamp(double bin, int axis) {
    return bin < lowest[axis] ? lowest[axis] : bin > highest[axis] ? highest[axis] : bin;
  }
}
