package org.warpline.internal.solver.distance;

import java.util.List;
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

  /** A round leaves some shading near the outline, which would read as a change of volume. */
  private static final int HALFWAY_ROUNDS = 4;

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

  /**
   * New copies of these two, each taken half the way to the other by a gain and a curve. The gains
   * are not carried back through the map: the errors of the two cancel to first order.
   *
   * @param met the two images where they meet, which are overwritten
   */
  public MatchedIntensities halfway(Space space, MatchedIntensities met, @Nullable Field mask) {
    MatchedIntensities match = new MatchedIntensities(fixed.copy(), moving.copy());
    try (Field region = commonForeground(met.fixed, met.moving, mask)) {
      for (int round = 0; round < HALFWAY_ROUNDS; round++) {
        shareGain(space, met, match, region);
        if (round == ROUNDS - 1) {
          IntensityCurve ofFixed = IntensityCurve.halfway(met.fixed, met.moving, region);
          IntensityCurve ofMoving = IntensityCurve.halfway(met.moving, met.fixed, region);
          List.of(met.fixed, match.fixed).forEach(ofFixed::applyTo);
          List.of(met.moving, match.moving).forEach(ofMoving::applyTo);
        }
      }
    }
    return match;
  }

  /** Gives the images that have met the same local means, and their originals the same gains. */
  private static void shareGain(
      Space space, MatchedIntensities met, MatchedIntensities originals, Field region) {
    try (Field ofFixed = localSum(space, met.fixed, region);
        Field ofMoving = localSum(space, met.moving, region)) {
      float[] f = ofFixed.values();
      float[] m = ofMoving.values();
      space.forEachRange(
          (from, to) -> {
            for (int i = from; i < to; i++) {
              float fixedSum = Math.max(0, f[i]) + PRIOR;
              float movingSum = Math.max(0, m[i]) + PRIOR;
              f[i] = (float) Math.sqrt(movingSum / fixedSum);
              m[i] = (float) Math.sqrt(fixedSum / movingSum);
            }
          });
      for (MatchedIntensities pair : List.of(met, originals)) {
        pair.fixed.multiplyBy(ofFixed);
        pair.moving.multiplyBy(ofMoving);
      }
    }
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
