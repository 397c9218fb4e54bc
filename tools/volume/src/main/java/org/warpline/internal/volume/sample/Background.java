package org.warpline.internal.volume.sample;

import org.warpline.internal.volume.Volume;

/** The value that an image has where there is no anatomy. */
public final class Background {
  private static final double AIR_LOW_HOUNSFIELD = -1060;
  private static final double AIR_HIGH_HOUNSFIELD = -940;
  private static final double LEAST_SHARE_OF_AIR = 0.05;

  /** A border that varies by more than this share of the image's range is anatomy. */
  private static final double MOST_BORDER_NOISE = 0.083;

  private Background() {}

  public static float of(Volume volume, int component) {
    return of(new Survey(new RasView(volume, component)));
  }

  /** The median of the border; the darkest value if anatomy fills the field of view. */
  public static float of(Survey survey) {
    if (isPaddedCt(survey)) {
      float[] air = survey.between(AIR_LOW_HOUNSFIELD, AIR_HIGH_HOUNSFIELD);
      return air[air.length / 2];
    }
    float darkest = survey.quantile(0.002);
    boolean even = survey.borderNoise() <= MOST_BORDER_NOISE * (survey.quantile(0.99) - darkest);
    return even ? survey.borderMedian() : darkest;
  }

  /** Whether a background is that of a CT scan in Hounsfield units. */
  public static boolean isAir(float background) {
    return background >= AIR_LOW_HOUNSFIELD && background <= AIR_HIGH_HOUNSFIELD;
  }

  /** Scanners fill the corners outside their circle with a value far below that of air. */
  private static boolean isPaddedCt(Survey survey) {
    return survey.borderMedian() < AIR_LOW_HOUNSFIELD
        && survey.borderNoise() == 0
        && survey.shareBetween(AIR_LOW_HOUNSFIELD, AIR_HIGH_HOUNSFIELD) >= LEAST_SHARE_OF_AIR
        && survey.quantile(0.05) >= AIR_LOW_HOUNSFIELD;
  }
}
