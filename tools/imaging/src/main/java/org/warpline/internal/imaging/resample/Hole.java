package org.warpline.internal.imaging.resample;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Region;
import org.warpline.internal.imaging.intensity.Normalisation;
import org.warpline.internal.imaging.sample.RasView;

/** A factor that is 0 where a region is above 0, and rises to 1 within about two target voxels. */
public final class Hole implements Factor {
  /** Any value above 0 becomes 1. */
  private static final Normalisation BINARY =
      new Normalisation(0, Float.MIN_NORMAL, 1, Float.NaN, 0);

  private static final double MARGIN_SIGMA_VOXELS = 0.8;

  /** A blurred edge has this height half a sigma outside the region. */
  private static final double FULL_FROM = 0.3;

  private final Factor withinGrid;
  private final Factor blurred;

  /** The margin grows with {@code sigmaVoxels}, by which the image's blur spreads the region. */
  public Hole(RasView region, Affine targetToWorld, double sigmaVoxels) {
    withinGrid = Fade.across(region.grid(), Fade.ALL_FACES, targetToWorld);
    blurred =
        new Smoothed(
            region, BINARY, targetToWorld, StrictMath.hypot(sigmaVoxels, MARGIN_SIGMA_VOXELS));
  }

  @Override
  public int tileLength(int axis) {
    return blurred.tileLength(axis);
  }

  @Override
  public void multiply(Region tile, float[] values, Workspace workspace) {
    float[] inside = new float[tile.voxels()];
    Arrays.fill(inside, 1);
    withinGrid.multiply(tile, inside, workspace);
    blurred.multiply(tile, inside, workspace);
    for (int i = 0; i < inside.length; i++) {
      values[i] *= (float) (1 - Fade.step(inside[i] / FULL_FROM));
    }
  }
}
