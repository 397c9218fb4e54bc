package org.warpline.internal.postprocess.cohort.model;

/**
 * One term's result at every site.
 *
 * @param effect the coefficient, in the measurement's unit for each unit of the term
 * @param familywiseP two-sided, corrected over all sites
 * @param smallestP what no site can beat, because so many shuffles repeat the design
 */
@SuppressWarnings("ArrayRecordComponent") // large results, never compared
public record Fit(Term term, float[] effect, float[] t, float[] familywiseP, double smallestP) {
  /** The family-wise error rate at which results are called significant. */
  public static final float ALPHA = 0.05f;

  public boolean isSignificant(int site) {
    return familywiseP[site] < ALPHA;
  }
}
