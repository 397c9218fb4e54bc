package org.warpline.internal.solver.distance;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.grid.Space;

/** The distances on offer, by the names that --distance takes. A new one is one more line. */
public enum DistanceKind {
  /** Stands for SSD until the images say otherwise. */
  AUTO(
      SquaredDifferences.DESCRIPTION.calledOtherwise(
          "ssd or mind, as the aligned images' contrasts are alike or not",
          SelfSimilarity.DESCRIPTION.methods()
              + " where a pair's contrasts differed, with ten times the stated beta if it showed one body, and otherwise by "
              + SquaredDifferences.DESCRIPTION.methods())),
  SSD(SquaredDifferences.DESCRIPTION),
  NCC(Correlation.DESCRIPTION),
  LNCC(LocalCorrelation.DESCRIPTION),
  MI(MattesMutualInformation.DESCRIPTION),
  MIND(SelfSimilarity.DESCRIPTION);

  @SuppressWarnings("ImmutableEnumChecker") // a record of constants
  private final Distance.Description description;

  DistanceKind(Distance.Description description) {
    this.description = description;
  }

  public Distance.Description description() {
    return description;
  }

  /** The moving image, before warping, gives the range of values to expect. */
  public Distance between(Space space, Field fixed, Field moving, Weight weight) {
    return description.factory().between(space, fixed, moving, weight);
  }
}
