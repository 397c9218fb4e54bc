package org.warpline.internal.preprocess.anatomy;

import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.morphology.BinaryImage;

/**
 * The space that an image's anatomy takes up, with its clefts and the cavities that it encloses.
 */
public final class Support {
  /** Air that no ball of this radius can reach from outside counts as a cleft. */
  private static final double CLEFT_VOXELS = 2.5;

  /** How deep the blurred edge of the outline reaches into the anatomy. */
  private static final double OUTLINE_VOXELS = 3.5;

  /** With less air than this around it, the anatomy fills the field of view. */
  private static final double MIN_AIR_FRACTION = 0.05;

  private final Thumbnail image;
  private final BinaryImage inside;
  private final BinaryImage known;
  private final int knownInside;

  public Support(Thumbnail image) {
    this.image = image;
    Shape shape = image.grid().shape();
    this.known = new BinaryImage(shape, i -> image.weightAt(i) > 0.5);
    BinaryImage air = known.and(i -> image.values()[i] < Thumbnail.SOLID / 2);
    this.inside = air.eroded(CLEFT_VOXELS).connectedToFaces().dilated(CLEFT_VOXELS).complement();
    this.knownInside = inside.and(known::has).count();
  }

  public Thumbnail image() {
    return image;
  }

  /** Whether the anatomy ends within the field of view, so that more of it may be missing. */
  public boolean hasOutline() {
    return knownInside < (1 - MIN_AIR_FRACTION) * known.count();
  }

  public double volumeMm3() {
    return knownInside * Math.abs(image.grid().voxelToWorld().determinant());
  }

  /** 1 inside and 0 outside, on the image's grid. */
  public Thumbnail indicator() {
    return new Thumbnail(image.grid(), inside.indicator(), null);
  }

  /** The same without the outline's own edge. */
  public Thumbnail interior() {
    return new Thumbnail(image.grid(), inside.eroded(OUTLINE_VOXELS).indicator(), null);
  }

  /** Neither beyond a cut nor masked out. */
  BinaryImage known() {
    return known;
  }

  BinaryImage knownInside() {
    return inside.and(known::has);
  }
}
