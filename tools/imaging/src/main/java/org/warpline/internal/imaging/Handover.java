package org.warpline.internal.imaging;

/** The names and attributes of the volumes that pass between the stages. */
public final class Handover {
  /** Normalised channels on the periodic box. */
  public static final String FIXED = "fixed";

  /** The same, resampled through the affine map. */
  public static final String MOVING = "moving";

  /** Optional weights from 0 to 1 on the box. */
  public static final String FIXED_MASK = "fixed_mask";

  public static final String MOVING_MASK = "moving_mask";

  /** Three components in box voxels per unit time: its flow carries moving onto fixed. */
  public static final String VELOCITY = "velocity";

  /** The displacement u in box voxels: the fixed point q matches the moving point q + u(q). */
  public static final String MAP = "map";

  /** The displacement w in box voxels: the moving point q matches the fixed point q + w(q). */
  public static final String INVERSE_MAP = "inverse_map";

  /** Attribute of the moving image: the name of a {@code PairEvidence.Contrast}. */
  public static final String CONTRAST = "contrast";

  /** Attribute of a mask, there if it only marks the field of view and so hides no content. */
  public static final String CUTS_ONLY = "cuts_only";

  /** Attribute "x,y,z": voxels at each end of each axis that hold no anatomy. */
  public static final String PADDING = "padding";

  /** Attribute of velocity and maps: how they continue outside the box. */
  public static final String BOUNDARY = "boundary";

  /** The field fades to zero inside the padding and is zero beyond. */
  public static final String BOUNDARY_ZERO = "zero";

  public static final String BOUNDARY_PERIODIC = "periodic";

  private Handover() {}
}
