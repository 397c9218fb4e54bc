package org.warpline.internal.solver.distance;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.grid.Space;

/**
 * Makes two scans of one contrast comparable by squared differences. The moving image gets a curve
 * for the other scanner's response. The fixed image gets a smooth gain for the bias field: it lives
 * where the gain is estimated, so nothing has to be carried back through the map.
 */
public record MatchedIntensities(Field fixed, Field moving) {
  private static final float FOREGROUND = 0.15f;

  /** In the units of the box, whose mean side is 2 pi: far wider than any fold of cortex. */
  private static final double GAIN_SIGMA = 0.6;

  private static final int ROUNDS = 2;

  /** Draws the gain to 1 where there is little tissue to judge it by. */
  private static final float PRIOR = 0.003f;

  /** New, matched copies of two images, given the moving one as it is aligned so far. */
  public static MatchedIntensities of(
      Space space, Field fixed, Field moving, Field aligned, @Nullable Field mask) {
    MatchedIntensities match = new MatchedIntensities(fixed.copy(), moving.copy());
    try (Field region = commonForeground(fixed, aligned, mask)) {
      for (int round = 0; round < ROUNDS; round++) {
        try (Field mapped = aligned.copy()) {
          if (round > 0) {
            new IntensityCurve(aligned, match.fixed, region).applyTo(mapped);
          }
          applyGain(space, match.fixed, mapped, region);
        }
      }
      new IntensityCurve(aligned, match.fixed, region).applyTo(match.moving);
    }
    return match;
  }

  private static Field commonForeground(Field fixed, Field aligned, @Nullable Field mask) {
    Field region = mask == null ? Field.constant(fixed.domain(), 1) : mask.copy();
    float[] inside = region.values();
    float[] f = fixed.values();
    float[] m = aligned.values();
    fixed
        .domain()
        .forEachRange(
            (from, to) -> {
              for (int i = from; i < to; i++) {
                inside[i] = f[i] > FOREGROUND && m[i] > FOREGROUND ? inside[i] : 0;
              }
            });
    return region;
  }

  /** Scales the local means of an image to follow those of a model, and keeps its overall mean. */
  private static void applyGain(Space space, Field image, Field model, Field region) {
    try (Field own = localSum(space, image, region);
        Field wanted = localSum(space, model, region)) {
      float level = (float) ((own.mean() + 1e-9) / (wanted.mean() + 1e-9));
      float[] values = image.values();
      float[] has = own.values();
      float[] wants = wanted.values();
      space.forEachRange(
          (from, to) -> {
            for (int i = from; i < to; i++) {
              values[i] *= (level * wants[i] + PRIOR) / (has[i] + PRIOR);
            }
          });
    }
  }

  private static Field localSum(Space space, Field image, Field region) {
    try (Field inside = image.times(region)) {
      return space.blurred(inside, GAIN_SIGMA);
    }
  }
}
