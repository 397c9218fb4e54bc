package org.warpline.internal.solver.distance;

import java.util.Arrays;
import java.util.List;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;

/**
 * D = k H(f | m) times the integral of w: the entropy of the fixed image given the moving one,
 * which is a constant minus their mutual information. The joint histogram spreads a fixed value
 * over two bins and a moving value over four, by a cubic B-spline, so that D is smooth in m.
 *
 * <p>Where both images move, both are spread over four bins, and log(bins) takes the place of H(f),
 * which is then no constant.
 */
final class MattesMutualInformation implements Distance {
  private static final int BINS = 32;

  /** k. With a larger one the map follows noise: it is rougher, and overlaps no better. */
  private static final double SCALE = 0.001;

  /** A usual variance of f given m. The curvature of D is k over it. */
  private static final double CONDITIONAL_VARIANCE = 0.006;

  /** Counts are integers in this unit, so that they add up alike in any order. */
  private static final float COUNT_UNIT = 1 << 24;

  static final Description DESCRIPTION =
      new Description(
          "mutual information, for unlike contrasts",
          "mutual information (" + BINS + " bins, cubic B-spline Parzen window)",
          false,
          new Memory(0, 0, 0),
          (_, fixed, moving, weight) ->
              new MattesMutualInformation(
                  fixed, weight, Bins.of(fixed, 0, BINS - 1.001f, 0), Bins.cubic(moving), false),
          (_, fixed, moving, weight) ->
              new MutualBins(Bins.cubic(fixed), Bins.cubic(moving), weight));

  private final Domain domain;
  private final Field fixed;
  private final Weight weight;
  private final Bins fixedBins;
  private final Bins movingBins;
  private final boolean bothMove;

  private record MutualBins(Bins ofFixed, Bins ofMoving, Weight weight) implements MutualDistance {
    @Override
    public Distance fromFixed(Field fixed) {
      return new MattesMutualInformation(fixed, weight, ofFixed, ofMoving, true);
    }

    @Override
    public Distance fromMoving(Field moving) {
      return new MattesMutualInformation(moving, weight, ofMoving, ofFixed, true);
    }
  }

  /** Maps a range of values onto the positions from {@code first} to {@code last}. */
  private record Bins(float low, float perValue, float first, float last) {
    static Bins of(Field image, float first, float last, double margin) {
      double min = image.min();
      double range = Math.max(1e-6, image.max() - min);
      double perValue = (last - first) / (range * (1 + 2 * margin));
      return new Bins((float) (min - margin * range), (float) perValue, first, last);
    }

    /** For an image that moves. Cubic interpolation overshoots its range a little. */
    static Bins cubic(Field image) {
      return of(image, 1, BINS - 2.001f, 0.05);
    }

    float position(float value) {
      float position = first + (value - low) * perValue;
      return position > first ? position < last ? position : last : first;
    }
  }

  private MattesMutualInformation(
      Field fixed, Weight weight, Bins fixedBins, Bins movingBins, boolean bothMove) {
    this.fixed = fixed;
    this.weight = weight;
    this.fixedBins = fixedBins;
    this.movingBins = movingBins;
    this.bothMove = bothMove;
    domain = fixed.domain();
  }

  @Override
  public Match match(Field warped) {
    long[] counts = histogram(warped.values());
    double total = Math.max(1, (double) Arrays.stream(counts).sum());
    float[] logConditional = new float[BINS * BINS];
    double entropy = bothMove ? StrictMath.log(BINS) - entropyOfFixed(counts, total) : 0;
    for (int m = 0; m < BINS; m++) {
      double marginal = 0;
      for (int f = 0; f < BINS; f++) {
        marginal += (double) counts[f * BINS + m];
      }
      for (int f = 0; f < BINS; f++) {
        double count = (double) counts[f * BINS + m];
        double log = StrictMath.log((count + 1) / (marginal + BINS));
        logConditional[f * BINS + m] = (float) log;
        entropy -= count / total * log;
      }
    }
    return new Match(
        SCALE * weight.total() * entropy,
        () ->
            weight.apply(derivatives(warped.values(), logConditional), SCALE * movingBins.perValue),
        increment -> weight.apply(increment, -SCALE / CONDITIONAL_VARIANCE),
        List.of());
  }

  private static double entropyOfFixed(long[] counts, double total) {
    double entropy = 0;
    for (int f = 0; f < BINS; f++) {
      double fraction = (double) Arrays.stream(counts, f * BINS, (f + 1) * BINS).sum() / total;
      entropy -= fraction > 0 ? fraction * StrictMath.log(fraction) : 0;
    }
    return entropy;
  }

  private long[] histogram(float[] warped) {
    long[][] perWorker = new long[domain.workers().threads()][BINS * BINS];
    float[] values = fixed.values();
    Field mask = weight.mask();
    float[] weights = mask == null ? null : mask.values();
    int plane = domain.region().nx() * domain.region().ny();
    domain
        .workers()
        .forEach(
            domain.region().nz(),
            (worker, z) -> {
              for (int i = z * plane; i < (z + 1) * plane; i++) {
                float unit = weights == null ? COUNT_UNIT : COUNT_UNIT * weights[i];
                count(perWorker[worker], values[i], warped[i], unit);
              }
            });
    long[] counts = new long[BINS * BINS];
    for (long[] part : perWorker) {
      Arrays.setAll(counts, bin -> counts[bin] + part[bin]);
    }
    return domain.ranks().sum(counts);
  }

  private void count(long[] counts, float fixedValue, float movingValue, float unit) {
    float f = fixedBins.position(fixedValue);
    float m = movingBins.position(movingValue);
    int bin = ((int) f) * BINS + (int) m - 1;
    float t = f - (int) f;
    if (bothMove) {
      spread(counts, bin - BINS, outer(1 - t) * unit, inner(t) * unit, m - (int) m);
      spread(counts, bin + BINS, inner(1 - t) * unit, outer(t) * unit, m - (int) m);
    } else {
      spread(counts, bin, unit - t * unit, t * unit, m - (int) m);
    }
  }

  /** Over two rows of four bins. */
  private static void spread(long[] counts, int bin, float lower, float upper, float t) {
    add(counts, bin, lower, upper, outer(1 - t));
    add(counts, bin + 1, lower, upper, inner(t));
    add(counts, bin + 2, lower, upper, inner(1 - t));
    add(counts, bin + 3, lower, upper, outer(t));
  }

  /** The cubic B-spline at t, from 0 to 1. */
  private static float inner(float t) {
    return 2f / 3 - t * t * (1 - 0.5f * t);
  }

  /** The same at 2 - t. */
  private static float outer(float t) {
    return t * t * t * (1f / 6);
  }

  private static void add(long[] counts, int bin, float lower, float upper, float fraction) {
    counts[bin] += (int) (lower * fraction + 0.5f);
    counts[bin + BINS] += (int) (upper * fraction + 0.5f);
  }

  /** The derivative of log p(f | m) by the position of m. */
  private Field derivatives(float[] warped, float[] log) {
    Field derivatives = new Field(domain);
    float[] out = derivatives.values();
    float[] values = fixed.values();
    domain.forEachRange(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float f = fixedBins.position(values[i]);
            float m = movingBins.position(warped[i]);
            int bin = ((int) f) * BINS + (int) m - 1;
            boolean clamped = m == movingBins.first || m == movingBins.last;
            out[i] = clamped ? 0 : overRows(log, bin, f - (int) f, m - (int) m);
          }
        });
    return derivatives;
  }

  private float overRows(float[] log, int bin, float inFixed, float inMoving) {
    float lower = derivative(log, bin, inMoving);
    float upper = derivative(log, bin + BINS, inMoving);
    if (!bothMove) {
      return lower + inFixed * (upper - lower);
    }
    return outer(1 - inFixed) * derivative(log, bin - BINS, inMoving)
        + inner(inFixed) * lower
        + inner(1 - inFixed) * upper
        + outer(inFixed) * derivative(log, bin + 2 * BINS, inMoving);
  }

  private static float derivative(float[] log, int bin, float t) {
    float s = 1 - t;
    return 0.5f * s * s * (log[bin + 1] - log[bin])
        + (0.5f + s * t) * (log[bin + 2] - log[bin + 1])
        + 0.5f * t * t * (log[bin + 3] - log[bin + 2]);
  }
}
