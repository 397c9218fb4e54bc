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

  /** The weights of the four values, from {@code offset} on. */
  public static void weigh(float t, float[] into, int offset) {
    float s = 1 - t;
    into[offset] = -0.5f * t * s * s;
    into[offset + 1] = 1 + t * t * (1.5f * t - 2.5f);
    into[offset + 2] = 1 + s * s * (1.5f * s - 2.5f);
    into[offset + 3] = -0.5f * s * t * t;
  }

  /** The bicubic of the four rows of four values that start at {@code corner}. */
  public static float inPlane(float[] values, int corner, int rowLength, float tx, float ty) {
    // Once inlined, these weights are computed once for all the planes of a point.
    float s = 1 - tx;
    float w0 = -0.5f * tx * s * s;
    float w3 = -0.5f * s * tx * tx;
    float w2 = tx - 2 * w3 + w0;
    return between(
        inRow(values, corner, w0, w2, w3),
        inRow(values, corner + rowLength, w0, w2, w3),
        inRow(values, corner + 2 * rowLength, w0, w2, w3),
        inRow(values, corner + 3 * rowLength, w0, w2, w3),
        ty);
  }

  private static float inRow(float[] values, int first, float w0, float w2, float w3) {
    float b = values[first + 1];
    return (b + w0 * (values[first] - b))
        + (w2 * (values[first + 2] - b) + w3 * (values[first + 3] - b));
  }
}
