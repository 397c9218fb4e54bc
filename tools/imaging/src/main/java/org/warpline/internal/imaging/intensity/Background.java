package org.warpline.internal.imaging.intensity;

import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.RasView;

/** The value that an image has where there is no anatomy. */
public final class Background {
  private static final double AIR_LOW_HOUNSFIELD = -1060;
  private static final double AIR_HIGH_HOUNSFIELD = -940;
  private static final double MIN_AIR_FRACTION = 0.05;

  /** Less than this is the tail of a signed map, which may pass through the values of air. */
  private static final double MIN_AIR_FRACTION_IN_A_CROP = 0.01;

  /** A border that varies by more than this fraction of the image's range is anatomy. */
  private static final double MAX_BORDER_NOISE = 0.083;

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
    boolean even = survey.borderNoise() <= MAX_BORDER_NOISE * (survey.quantile(0.99) - darkest);
    return even ? survey.borderMedian() : darkest;
  }

  /**
   * For an image that may be a signed map, whose darkest value is a finding: negative only for the
   * air of a CT or a flat border.
   */
  public static float ofSigned(Volume volume, int component) {
    Survey survey = new Survey(new RasView(volume, component));
    float found = of(survey);
    boolean isCt =
        isAir(found)
            && survey.fractionBetween(AIR_LOW_HOUNSFIELD, AIR_HIGH_HOUNSFIELD)
                >= MIN_AIR_FRACTION_IN_A_CROP;
    return isCt || survey.borderNoise() == 0 ? found : Math.max(0, found);
  }

  /** Whether a background is that of a CT scan in Hounsfield units. */
  public static boolean isAir(float background) {
    return background >= AIR_LOW_HOUNSFIELD && background <= AIR_HIGH_HOUNSFIELD;
  }

  /**
   * Scanners fill the corners outside their circle with a value far below air, and resamplers with
   * 0.
   */
  private static boolean isPaddedCt(Survey survey) {
    return (survey.borderMedian() < AIR_LOW_HOUNSFIELD || survey.borderMedian() == 0)
        && survey.borderNoise() == 0
        && survey.fractionBetween(AIR_LOW_HOUNSFIELD, AIR_HIGH_HOUNSFIELD) >= MIN_AIR_FRACTION
        && survey.quantile(0.05) >= AIR_LOW_HOUNSFIELD;
  }
}
