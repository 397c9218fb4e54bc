package org.warpline.internal.preprocess.anatomy;

import java.util.Optional;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.metrics.PairEvidence;
import org.warpline.internal.imaging.morphology.BinaryImage;

/**
 * What both images of an aligned pair show. An image is a part if the other has much anatomy
 * outside its outline: a skull, a neck, the other half. Only the part and a rim around it count.
 *
 * <p>The weights belong to the part, whose outline is known exactly, and so do not depend on how
 * well an affine map fits it to the whole.
 */
public final class CommonAnatomy {
  /** More than the bodies of two subjects differ by, however poorly they are aligned. */
  private static final double GROSS_FRACTION = 0.35;

  /** Where edges agree clearly, a smaller excess is not put down to misalignment. */
  private static final double CLEAR_FRACTION = 0.12;

  /**
   * Where they agree as two scans of one body do, even a wedge that resampling left blank counts.
   */
  private static final double CLOSE_AGREEMENT = 0.58;

  private static final double CLOSE_FRACTION = 0.025;

  /** An excess of any shape counts if this fraction of the whole lies remote from the part. */
  private static final double REMOTE_FRACTION = 0.02;

  private static final double REMOTE_RADII = 0.3;

  /** The rim lets the solver see the outline. */
  private static final double RIM_VOXELS = 2;

  /** Where the whole goes on as tissue, the outline is a cut, and the rim keeps clear of it. */
  private static final double SETBACK_VOXELS = 0.4;

  /** Brighter than this fraction of the shared anatomy's mean is tissue, not a gap. */
  private static final double TISSUE = 0.7;

  private final Part fixed;
  private final Part moving;
  private final double agreement;

  /** With the agreement of their edges under the map, from 0 to 1. */
  public CommonAnatomy(Support fixed, Support moving, Affine fixedToMoving, double agreement) {
    this.fixed = new Part(fixed, moving, fixedToMoving);
    this.moving = new Part(moving, fixed, fixedToMoving.inverse());
    this.agreement = agreement;
  }

  public boolean isPartial() {
    return isPart(fixed) || isPart(moving);
  }

  /** Where the fixed image counts, if it shows only a part of the moving anatomy. */
  public Optional<Thumbnail> fixedWeights() {
    return Optional.of(fixed).filter(this::isPart).map(Part::weights);
  }

  public Optional<Thumbnail> movingWeights() {
    return Optional.of(moving).filter(this::isPart).map(Part::weights);
  }

  /** The fraction of the moving anatomy that lies where the fixed image shows air. */
  public double movingOnly() {
    return fixed.excess;
  }

  public double fixedOnly() {
    return moving.excess;
  }

  private boolean isPart(Part part) {
    return part.excess > GROSS_FRACTION
        || (agreement > CLOSE_AGREEMENT && part.excess > CLOSE_FRACTION)
        || (agreement > PairEvidence.CLEAR_AGREEMENT
            && (part.excess > CLEAR_FRACTION || part.remote > REMOTE_FRACTION));
  }

  /** One image, taken as a part of the other. */
  private static final class Part {
    private final Support part;
    private final Support whole;
    private final Affine toWhole;

    /** From each voxel of the part's grid to its anatomy, in voxels. */
    private final float[] distances;

    // Fractions of the whole's anatomy, where the part's field of view covers it.
    private final double excess;
    private final double remote;

    Part(Support part, Support whole, Affine toWhole) {
      this.part = part;
      this.whole = whole;
      this.toWhole = toWhole;
      this.distances = part.knownInside().distances();
      Grid own = part.image().grid();
      Shape shape = whole.image().grid().shape();
      Affine toPart =
          own.voxelToWorld()
              .inverse()
              .after(toWhole.inverse())
              .after(whole.image().grid().voxelToWorld());
      double remoteVoxels = REMOTE_RADII * part.image().moments().radiusMm() / own.spacingMm(0);
      BinaryImage anatomy = whole.knownInside();
      double[] counts = {1, 0, 0};
      for (int row = 0; row < shape.ny() * shape.nz(); row++) {
        int z = row / shape.ny();
        for (int x = 0; x < shape.nx(); x++) {
          double distance =
              anatomy.has(row * shape.nx() + x)
                  ? distanceAt(toPart.apply(x, row % shape.ny(), z))
                  : -1;
          counts[0] += distance >= 0 ? 1 : 0;
          counts[1] += distance > 1 ? 1 : 0;
          counts[2] += distance > remoteVoxels ? 1 : 0;
        }
      }
      this.excess = counts[1] / counts[0];
      this.remote = counts[2] / counts[0];
    }

    /** Negative where the part is unknown. Beyond its grid, the outer voxels repeat. */
    private double distanceAt(double[] voxel) {
      Shape shape = part.image().grid().shape();
      int nearest = 0;
      double squaresBeyond = 0;
      for (int axis = 2; axis >= 0; axis--) {
        long rounded = Math.round(voxel[axis]);
        int held = Math.clamp(rounded, 0, shape.along(axis) - 1);
        nearest = nearest * shape.along(axis) + held;
        squaresBeyond += (double) (rounded - held) * (rounded - held);
      }
      return part.known().has(nearest) ? distances[nearest] + Math.sqrt(squaresBeyond) : -1;
    }

    Thumbnail weights() {
      Grid grid = part.image().grid();
      float[] seen = whole.image().valuesOn(grid, toWhole);
      double sum = 0;
      double count = 1;
      for (int i = 0; i < seen.length; i++) {
        sum += distances[i] == 0 ? seen[i] : 0;
        count += distances[i] == 0 && seen[i] > 0 ? 1 : 0;
      }
      double bright = TISSUE * sum / count;
      float[] toTissue = part.known().and(i -> distances[i] > 0 && seen[i] > bright).distances();
      float[] weights = new float[seen.length];
      for (int i = 0; i < weights.length; i++) {
        weights[i] =
            (float)
                (Math.clamp(RIM_VOXELS - distances[i], 0, 1)
                    * Math.clamp(toTissue[i] - SETBACK_VOXELS, 0, 1));
      }
      return new Thumbnail(grid, weights, null);
    }
  }
}
