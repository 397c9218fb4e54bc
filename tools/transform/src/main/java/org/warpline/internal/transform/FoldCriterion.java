package org.warpline.internal.transform;

/** The least Jacobian determinant that a map may have. The solver and postprocess both hold it. */
public enum FoldCriterion {
  FORWARD(0.05, 0.1),
  INVERSE(Double.POSITIVE_INFINITY, 0.01);

  /** What resampling a map and rounding it may take off its determinant. */
  private static final double MARGIN = 0.02;

  private final double floor;
  private final double floorPerAffine;

  FoldCriterion(double floor, double floorPerAffine) {
    this.floor = floor;
    this.floorPerAffine = floorPerAffine;
  }

  /** For a warp. It is lower where the affine part alone comes near it. */
  public double floor(double affineDeterminant) {
    return Math.min(floor, floorPerAffine * affineDeterminant);
  }

  /** For a map on the solver's box, so that the warp made from it needs no repair. */
  public float floorOnBox() {
    return (float) (floor(1) + MARGIN);
  }
}
