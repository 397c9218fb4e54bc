package org.warpline.internal.preprocess;

import java.util.Arrays;
import org.warpline.internal.imaging.sample.Background;
import org.warpline.internal.imaging.sample.Survey;

/**
 * The straight line that takes an image's background to 0 and its bright anatomy to 1.
 *
 * @param zero the value that becomes 0
 * @param one the value that becomes 1; below {@code zero} if the background is bright
 * @param blank a value that becomes 0 wherever it lies on the line; NaN if there is none
 * @param noise the standard deviation of the background, after normalising
 */
record Contrast(float zero, float one, float blank, double noise) {
  /** A few very bright voxels end here. */
  static final float CEILING = 1.5f;

  private static final double NOISE_SIGMAS = 4;

  /** Fainter voxels than this share are no anatomy. Not round, so that integers are no ties. */
  private static final double FAINT = 0.10371;

  /** With less than this share of the anatomy on it, a side of the background is ignored. */
  private static final double MINOR_SHARE = 0.1;

  /** For an image that is not constant. */
  static Contrast of(Survey survey) {
    float background = Background.of(survey);
    boolean flat = background == survey.borderMedian() || Background.isAir(background);
    double noise = flat ? survey.borderNoise() : 0;
    double[] above = distances(survey, background, 1, NOISE_SIGMAS * noise);
    double[] below = distances(survey, background, -1, NOISE_SIGMAS * noise);
    if (above.length + below.length == 0) {
      above = distances(survey, background, 1, 0);
      below = distances(survey, background, -1, 0);
    }
    boolean bright = below.length > above.length && !Background.isAir(background);
    double[] major = bright ? below : above;
    double[] minor = Background.isAir(background) ? new double[0] : bright ? above : below;
    double reach = robustHigh(major);
    if (beyond(minor, 2 * FAINT * reach).length > MINOR_SHARE * major.length) {
      // Anatomy lies on both sides of the background, as in z-scores inside a brain mask.
      float low = (float) (background - robustHigh(below));
      float high = (float) (background + robustHigh(above));
      return new Contrast(low, high, noise == 0 ? background : Float.NaN, 0);
    }
    float one = (float) (bright ? background - reach : background + reach);
    return new Contrast(background, one, Float.NaN, noise / reach);
  }

  /** Whether single precision can tell the anatomy from the background. */
  boolean isUsable() {
    return Float.isFinite(scale()) && scale() != 0;
  }

  float normalise(float value) {
    return value == blank ? 0 : onLine(value, zero, scale());
  }

  void normalise(float[] values, int count) {
    if (!Float.isNaN(blank)) {
      for (int i = 0; i < count; i++) {
        values[i] = values[i] == blank ? zero : values[i];
      }
    }
    float origin = zero;
    float scale = scale();
    for (int i = 0; i < count; i++) {
      values[i] = onLine(values[i], origin, scale);
    }
  }

  private static float onLine(float value, float origin, float scale) {
    return Math.min(Math.max((value - origin) * scale, 0), CEILING);
  }

  private float scale() {
    return 1 / (one - zero);
  }

  /** How far the values on one side lie from the background, in rising order. */
  private static double[] distances(Survey survey, double background, int side, double least) {
    float[] values =
        side > 0
            ? survey.between(Math.nextUp(background + least), Double.POSITIVE_INFINITY)
            : survey.between(Double.NEGATIVE_INFINITY, Math.nextDown(background - least));
    double[] distances = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      distances[i] = Math.abs(values[side > 0 ? i : values.length - 1 - i] - background);
    }
    return distances;
  }

  private static double robustHigh(double[] sorted) {
    return sorted.length == 0 ? 0 : upperBand(beyond(sorted, FAINT * upperBand(sorted)));
  }

  /** The mean from the 97th to the 99th percentile: unlike one of them, it moves smoothly. */
  private static double upperBand(double[] sorted) {
    int from = (int) (0.97 * (sorted.length - 1));
    int to = (int) (0.99 * (sorted.length - 1));
    double sum = 0;
    for (int i = from; i <= to; i++) {
      sum += sorted[i];
    }
    return sum / (to - from + 1);
  }

  private static double[] beyond(double[] sorted, double least) {
    int from = 0;
    while (from < sorted.length && sorted[from] < least) {
      from++;
    }
    return Arrays.copyOfRange(sorted, from, sorted.length);
  }
}
