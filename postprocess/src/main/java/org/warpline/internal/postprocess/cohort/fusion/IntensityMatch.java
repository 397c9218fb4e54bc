package org.warpline.internal.postprocess.cohort.fusion;

import org.warpline.internal.imaging.statistics.Pearson;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;
import org.warpline.internal.postprocess.cohort.field.CellField;

/**
 * What makes a warped image comparable with the reference: gain · value + offset. The gain matches
 * their spreads and the sign of their contrast. The offset is smooth, and takes up shading.
 */
record IntensityMatch(float gain, CellField offset) {
  /** The width over which shading is estimated, as a fraction of the anatomy's size. */
  private static final double SHADING_FWHM = 0.25;

  /** Where less of the neighbourhood than this is anatomy, the offset tends to its mean. */
  private static final float MIN_SUPPORT = 0.01f;

  static IntensityMatch of(AnalysisMask reference, CellField warped) {
    int[] cells = reference.cells().stream().toArray();
    float[] fixed = Pearson.winsorised(reference.image().at(cells));
    float[] moving = Pearson.winsorised(warped.at(cells));
    Pearson pearson = new Pearson().add(fixed, moving);
    double gain = pearson.gain();
    double meanOffset = pearson.meanX() - gain * pearson.meanY();

    float[] residuals = new float[warped.values().length];
    float[] support = new float[residuals.length];
    for (int i = 0; i < cells.length; i++) {
      residuals[cells[i]] = (float) (fixed[i] - gain * moving[i] - meanOffset);
      support[cells[i]] = 1;
    }
    double fwhmMm = SHADING_FWHM * reference.sizeMm();
    float[] offsets = new CellField(warped.analysis(), residuals).smoothed(fwhmMm).values();
    float[] weights = new CellField(warped.analysis(), support).smoothed(fwhmMm).values();
    for (int cell = 0; cell < offsets.length; cell++) {
      offsets[cell] = (float) meanOffset + offsets[cell] / (weights[cell] + MIN_SUPPORT);
    }
    return new IntensityMatch((float) gain, new CellField(warped.analysis(), offsets));
  }
}
