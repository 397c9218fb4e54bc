package org.warpline.internal.preprocess;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.resample.Rounding;
import org.warpline.internal.numerics.FastLengths;

/** Chooses the spacing, the lengths and the place of the box around the fixed anatomy. */
final class BoxFit {
  private static final double PADDING_FRACTION = 0.07;
  private static final int MIN_PADDING_VOXELS = 5;

  private static final int SPACINGS_PER_OCTAVE = 256;

  /** Missing the wanted number of points by 10% is as bad as wasting 7% of them. */
  private static final double WEIGHT_OF_MISS = 0.7;

  /** Up to this many times the wanted points, the image keeps its own voxels. */
  private static final double NATIVE_ALLOWANCE = 1.1;

  private final Frame frame;
  private final Bounds anatomy;
  private final Bounds covered;
  private final boolean wholeFieldOfView;
  private final double[] nativeMm;

  /** What one axis must span, in millimetres of the frame, and at which spacing. */
  private record Span(double lowMm, double highMm, double spacingMm) {
    double voxels() {
      return (highMm - lowMm) / spacingMm;
    }

    int length() {
      return FastLengths.atLeast(Rounding.ceil(voxels()));
    }
  }

  /** The anatomy is given in the frame of the image. */
  BoxFit(Grid image, Bounds anatomy, boolean wholeFieldOfView) {
    this(
        Frame.of(image),
        new double[] {image.spacingMm(0), image.spacingMm(1), image.spacingMm(2)},
        anatomy,
        wholeFieldOfView ? Frame.of(image).around(Bounds.of(image.shape()), image) : anatomy,
        wholeFieldOfView);
  }

  /** The box holds the anatomy with its padding, and all that is to be covered. */
  BoxFit(Frame frame, double[] nativeMm, Bounds anatomy, Bounds covered, boolean wholeFieldOfView) {
    this.frame = frame;
    this.nativeMm = nativeMm;
    this.anatomy = anatomy;
    this.covered = covered;
    this.wholeFieldOfView = wholeFieldOfView;
  }

  Box at(Resolution resolution) {
    return place(
        switch (resolution) {
          case Resolution.Spacing spacing -> evenly(spacing.millimetres());
          case Resolution.Points points -> leastWasteful(points.count());
        });
  }

  private List<Span> evenly(double spacingMm) {
    List<Span> spans = List.of(span(0, spacingMm), span(1, spacingMm), span(2, spacingMm));
    double longestMm = Math.max(anatomy.length(0), Math.max(anatomy.length(1), anatomy.length(2)));
    boolean tooFine =
        neededPoints(spans) > Limits.VALUES / 4.0
            || spans.stream().anyMatch(span -> span.voxels() > Limits.VOXELS_PER_AXIS);
    if (tooFine || longestMm < 4 * spacingMm) {
      throw Failure.badCall(
          "--grid-spacing "
              + spacingMm
              + (tooFine ? " is too fine" : " is too coarse")
              + " for anatomy that is "
              + (float) longestMm
              + " mm long. Check the unit: it is millimetres.");
    }
    return spans;
  }

  private List<Span> leastWasteful(long wanted) {
    List<Span> best = noFinerThanNative(0);
    if (points(best) <= NATIVE_ALLOWANCE * wanted) {
      return best;
    }
    double finestMm = Math.min(nativeMm[0], Math.min(nativeMm[1], nativeMm[2]));
    double longestMm = Math.max(covered.length(0), Math.max(covered.length(1), covered.length(2)));
    double minCost = Double.POSITIVE_INFINITY;
    double ratio = StrictMath.pow(2, 1.0 / SPACINGS_PER_OCTAVE);
    for (double spacingMm = finestMm; spacingMm < longestMm; spacingMm *= ratio) {
      List<Span> spans = noFinerThanNative(spacingMm);
      double points = points(spans);
      double waste = StrictMath.log(points / neededPoints(spans));
      double cost = waste + WEIGHT_OF_MISS * Math.abs(StrictMath.log(points / wanted));
      if (cost < minCost - 1e-5) {
        minCost = cost;
        best = spans;
      }
      if (points < wanted / 2.0) {
        break;
      }
    }
    return best;
  }

  private List<Span> noFinerThanNative(double spacingMm) {
    return List.of(
        span(0, Math.max(spacingMm, nativeMm[0])),
        span(1, Math.max(spacingMm, nativeMm[1])),
        span(2, Math.max(spacingMm, nativeMm[2])));
  }

  private Span span(int axis, double spacingMm) {
    double paddingMm =
        Math.max(MIN_PADDING_VOXELS * spacingMm, PADDING_FRACTION * anatomy.length(axis));
    if (isNative(axis, spacingMm)) {
      paddingMm = spacingMm * Rounding.floor(paddingMm / spacingMm + 0.5);
    }
    return new Span(
        Math.min(covered.low()[axis], anatomy.low()[axis] - paddingMm),
        Math.max(covered.high()[axis], anatomy.high()[axis] + paddingMm),
        spacingMm);
  }

  private boolean isNative(int axis, double spacingMm) {
    return Math.abs(spacingMm / nativeMm[axis] - 1) < 1e-5;
  }

  private static double points(List<Span> spans) {
    return (double) spans.get(0).length() * spans.get(1).length() * spans.get(2).length();
  }

  private static double neededPoints(List<Span> spans) {
    return spans.get(0).voxels() * spans.get(1).voxels() * spans.get(2).voxels();
  }

  private Box place(List<Span> spans) {
    int[] lengths = new int[3];
    double[] spacingMm = new double[3];
    double[] firstCentreMm = new double[3];
    List<Integer> padding = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      Span span = spans.get(axis);
      lengths[axis] = span.length();
      spacingMm[axis] = span.spacingMm;
      double spareBelow = (span.length() - span.voxels()) / 2;
      if (isNative(axis, span.spacingMm)) {
        // Points of the box fall on the image's own voxels, and nothing is interpolated.
        spareBelow = Rounding.floor(spareBelow);
      }
      double lowMm = span.lowMm - spareBelow * span.spacingMm;
      double highMm = lowMm + span.length() * span.spacingMm;
      firstCentreMm[axis] = lowMm + span.spacingMm / 2;
      double freeMm = Math.min(anatomy.low()[axis] - lowMm, highMm - anatomy.high()[axis]);
      padding.add(Rounding.floor(freeMm / span.spacingMm));
    }
    return new Box(frame.grid(lengths, spacingMm, firstCentreMm), padding, wholeFieldOfView);
  }
}
