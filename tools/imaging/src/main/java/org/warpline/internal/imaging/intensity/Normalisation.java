package org.warpline.internal.imaging.intensity;

import java.util.Arrays;
import org.warpline.internal.imaging.resample.Rounding;

/**
 * The straight line that takes an image's background to 0 and its bright anatomy to 1.
 *
 * @param zero the value that becomes 0
 * @param one the value that becomes 1; below {@code zero} if the background is bright
 * @param ceiling the most that a value becomes
 * @param blank a value that becomes 0 wherever it lies on the line; NaN if there is none
 * @param noise the standard deviation of the background, after normalising
 */
public record Normalisation(float zero, float one, float ceiling, float blank, double noise) {
  /** Weights from 0 to 1 stay, and any label or higher value counts as 1. */
  public static final Normalisation MASK = new Normalisation(0, 1, 1, Float.NaN, 0);

  /** A few very bright voxels end here. */
  public static final float CEILING = 1.5f;

  private static final double NOISE_SIGMAS = 4;

  /** Fainter voxels than this fraction of the brightest do not set the range. */
  private static final double FAINT = 0.1;

  /** With less than this fraction of the anatomy on it, a side of the background is ignored. */
  private static final double MINOR_FRACTION = 0.1;

  /** That of a constant image is not usable. */
  static Normalisation of(Survey survey) {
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
    if (beyond(minor, 2 * FAINT * reach).length > MINOR_FRACTION * major.length) {
      // Anatomy lies on both sides of the background, as in z-scores inside a brain mask.
      float low = (float) (background - robustHigh(below));
      float high = (float) (background + robustHigh(above));
      return new Normalisation(low, high, CEILING, noise == 0 ? background : Float.NaN, 0);
    }
    float one = (float) (bright ? background - reach : background + reach);
    return new Normalisation(background, one, CEILING, Float.NaN, noise / reach);
  }

  /** Whether single precision can tell the anatomy from the background. */
  public boolean isUsable() {
    return Float.isFinite(scale()) && scale() != 0;
  }

  public float apply(float value) {
    return value == blank ? 0 : onLine(value, zero, scale(), ceiling);
  }

  public void apply(float[] values, int count) {
    if (!Float.isNaN(blank)) {
      for (int i = 0; i < count; i++) {
        values[i] = values[i] == blank ? zero : values[i];
      }
    }
    float origin = zero;
    float scale = scale();
    float highest = ceiling;
    for (int i = 0; i < count; i++) {
      values[i] = onLine(values[i], origin, scale, highest);
    }
  }

  private static float onLine(float value, float origin, float scale, float highest) {
    return Math.min(Math.max((value - origin) * scale, 0), highest);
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
    while (from < sorted.length && !Rounding.exceeds(sorted[from], least)) {
      from++;
    }
    return Arrays.copyOfRange(sorted, from, sorted.length);
  }
}
