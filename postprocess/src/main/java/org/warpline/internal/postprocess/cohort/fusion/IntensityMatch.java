package org.warpline.internal.postprocess.cohort.fusion;

import java.util.Arrays;
import org.warpline.internal.postprocess.cohort.field.Field;
import org.warpline.internal.postprocess.cohort.field.Foreground;

/**
 * What makes a warped image comparable with the reference: gain · value + offset. The gain matches
 * their spreads and the sign of their contrast. The offset is smooth, and takes up shading.
 */
record IntensityMatch(float gain, Field offset) {
  private static final int CELLS_SURVEYED = 50_000;

  /** The share of values at each end that is pulled in, so that stray voxels decide nothing. */
  private static final double TAIL = 0.005;

  /** The width over which shading is estimated, as a share of the anatomy's size. */
  private static final double SHADING_FWHM = 0.25;

  /** Where less of the neighbourhood than this is anatomy, the offset tends to its mean. */
  private static final float LEAST_SUPPORT = 0.01f;

  static IntensityMatch of(Foreground reference, Field warped) {
    int[] cells = reference.cells().stream().toArray();
    double[] fixed = withoutTails(reference.image(), cells);
    double[] moving = withoutTails(warped, cells);
    double fixedMean = Arrays.stream(fixed).average().orElse(0);
    double movingMean = Arrays.stream(moving).average().orElse(0);
    double fixedSquares = 0;
    double movingSquares = 0;
    double products = 0;
    for (int i = 0; i < cells.length; i++) {
      fixedSquares += (fixed[i] - fixedMean) * (fixed[i] - fixedMean);
      movingSquares += (moving[i] - movingMean) * (moving[i] - movingMean);
      products += (fixed[i] - fixedMean) * (moving[i] - movingMean);
    }
    double gain =
        movingSquares > 0 ? Math.copySign(Math.sqrt(fixedSquares / movingSquares), products) : 0;
    double meanOffset = fixedMean - gain * movingMean;

    float[] residuals = new float[warped.values().length];
    float[] support = new float[residuals.length];
    for (int i = 0; i < cells.length; i++) {
      residuals[cells[i]] = (float) (fixed[i] - gain * moving[i] - meanOffset);
      support[cells[i]] = 1;
    }
    double fwhmMm = SHADING_FWHM * reference.sizeMm();
    float[] offsets = new Field(warped.analysis(), residuals).smoothed(fwhmMm).values();
    float[] weights = new Field(warped.analysis(), support).smoothed(fwhmMm).values();
    for (int cell = 0; cell < offsets.length; cell++) {
      offsets[cell] = (float) meanOffset + offsets[cell] / (weights[cell] + LEAST_SUPPORT);
    }
    return new IntensityMatch((float) gain, new Field(warped.analysis(), offsets));
  }

  private static double[] withoutTails(Field image, int[] cells) {
    double[] values = Arrays.stream(cells).mapToDouble(cell -> image.values()[cell]).toArray();
    int step = 1 + values.length / CELLS_SURVEYED;
    double[] some = new double[Math.ceilDiv(values.length, step)];
    Arrays.setAll(some, i -> values[i * step]);
    Arrays.sort(some);
    int tail = (int) (TAIL * some.length);
    Arrays.setAll(values, i -> Math.clamp(values[i], some[tail], some[some.length - 1 - tail]));
    return values;
  }
}
