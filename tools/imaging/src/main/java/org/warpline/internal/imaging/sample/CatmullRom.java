package org.warpline.internal.imaging.sample;

/** The cubic through two neighbours whose slopes are central differences. */
public final class CatmullRom {
  private CatmullRom() {}

  /** The value a fraction {@code t} of the way from b to c. Four equal values give that value. */
  public static float between(float a, float b, float c, float d, float t) {
    float slope = c - a;
    float cubic = 3 * (b - c) + (d - a);
    float quadratic = (a - b) + (c - b) - cubic;
    return b + 0.5f * t * (slope + t * (quadratic + t * cubic));
  }
}
