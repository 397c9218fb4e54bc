package org.warpline.internal.formats.image;

import java.util.DoubleSummaryStatistics;

/**
 * The finite values of an image, scaled, in double precision.
 *
 * @param min NaN if no value is finite, as is max
 * @param nonFinite how many values are NaN or infinite
 */
public record ImageStatistics(double sum, double min, double max, long nonFinite) {
  /** Reads the whole file once, holding none of it. */
  public static ImageStatistics of(ImageHeader header) {
    ValueCoding coding = header.storage().coding();
    DoubleSummaryStatistics finite = new DoubleSummaryStatistics();
    header.forEachRun(
        (_, _, values, count) -> {
          for (int i = 0; i < count; i++) {
            double value = coding.valueAt(values, i);
            if (Double.isFinite(value)) {
              finite.accept(value);
            }
          }
        });
    long nonFinite = header.grid().shape().voxels() * header.components() - finite.getCount();
    return finite.getCount() == 0
        ? new ImageStatistics(0, Double.NaN, Double.NaN, nonFinite)
        : new ImageStatistics(finite.getSum(), finite.getMin(), finite.getMax(), nonFinite);
  }
}
