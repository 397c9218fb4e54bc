package org.warpline.internal.postprocess.cohort.model;

import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One term's result at every site.
 *
 * @param effect the coefficient, in the measurement's unit for each unit of the term
 * @param familywiseP two-sided, corrected over all sites
 * @param smallestP what no site can beat, because so many shuffles repeat the design
 * @param tfce null unless the sites are cells of a grid
 */
@SuppressWarnings("ArrayRecordComponent") // large results, never compared
public record Fit(
    ModelTerm term,
    float[] effect,
    float[] t,
    float[] familywiseP,
    double smallestP,
    @Nullable Enhanced tfce) {
  /** Each site's TFCE, with the sign of its t, and the p of that. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Enhanced(float[] scores, float[] familywiseP) {}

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

  /** The same fit, with the p-values of TFCE in place of those of single sites. */
  public Fit byTfce() {
    return new Fit(term, effect, t, Objects.requireNonNull(tfce).familywiseP, smallestP, tfce);
  }
}
