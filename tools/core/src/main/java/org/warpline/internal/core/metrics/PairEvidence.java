package org.warpline.internal.core.metrics;

/**
 * What stage 1 sees in the aligned pair. It chooses the distance and bears on the verdict.
 *
 * @param edgeAgreement the fraction of one image's edges that run along the other's, beyond chance
 * @param innerEdgeAgreement the same without the outline
 * @param reversedEdges of those in the brighter tissue, the fraction with opposite contrast
 * @param fixedOnly the fraction of the fixed anatomy that lies where the moving image shows air
 * @param partial whether that, or the converse, is too much to be a difference of shape
 * @param autoMasked whether the comparison was therefore narrowed
 */
public record PairEvidence(
    double edgeAgreement,
    double innerEdgeAgreement,
    double reversedEdges,
    double fixedOnly,
    double movingOnly,
    boolean partial,
    boolean autoMasked,
    Contrast contrast) {
  /** From this agreement of edges on, the affine map has found the anatomy beyond doubt. */
  public static final double CLEAR_AGREEMENT = 0.25;

  /** With the images in each other's roles. */
  public PairEvidence swapped() {
    return new PairEvidence(
        edgeAgreement,
        innerEdgeAgreement,
        reversedEdges,
        movingOnly,
        fixedOnly,
        partial,
        autoMasked,
        contrast);
  }

  /** How the intensities of the two images relate. */
  public enum Contrast {
    /** What is brighter in one is brighter in the other. */
    ALIKE,
    UNLIKE,
    /** Unlike, and a map that is nearly rigid fits them so well that they show one body. */
    UNLIKE_OF_ONE_BODY
  }
}
