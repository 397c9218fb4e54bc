package org.warpline.internal.postprocess.cohort.model;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * One term's result at every site.
 *
 * @param effect the coefficient, in the measurement's unit for each unit of the term
 * @param familywiseP two-sided, corrected over all sites
 * @param smallestP what no site can beat, because so many shuffles repeat the design
 */
@SuppressWarnings("ArrayRecordComponent") // large results, never compared
public record Fit(
    ModelTerm term, float[] effect, float[] t, float[] familywiseP, double smallestP) {
  /** The family-wise error rate at which results are called significant. */
  public static final float ALPHA = 0.05f;

  /** Of some sites, the one with the least p and, among equals, the largest |t|. */
  public int peakOf(IntStream sites) {
    return sites
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(site -> familywiseP[site])
                .thenComparingDouble(site -> -Math.abs(t[site])))
        .orElseThrow();
  }

  public boolean isSignificant(int site) {
    return familywiseP[site] < ALPHA;
  }
}
