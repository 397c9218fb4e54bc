package org.warpline.internal.postprocess.cohort.report;

import java.util.Arrays;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.cohort.field.CellField;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.study.CohortReference;
import org.warpline.internal.postprocess.cohort.study.Morphometry;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.Figure;
import org.warpline.internal.report.GreyImage;
import org.warpline.internal.report.SlicePlane;

/** Three planes through the reference, plain or under a map. */
record MapPictures(CohortReference reference, GreyImage scan, List<SlicePlane> planes) {
  private static final int PIXELS = 360;
  private static final int OUTLINE = 0xffffe14d;
  private static final int TFCE_OUTLINE = 0xff4dffb0;

  /** Pictures whose colour scale ends in red at a value. */
  record Scaled(List<Figure> figures, double end) {
    double half() {
      return end / 2;
    }
  }

  /** Lays colours over the grey of the reference. */
  private interface Painter {
    void paint(SlicePlane plane, float[] intensities, int[] argb);
  }

  static MapPictures of(CohortReference reference) {
    GreyImage scan = new GreyImage(reference.foreground().anatomy());
    return new MapPictures(reference, scan, scan.planes(PIXELS));
  }

  List<Figure> plain() {
    return figures(planes, "The reference", (_, _, _) -> {});
  }

  /** A field in the anatomy. The scale is round, and holds nearly all of the tested cells. */
  Scaled coloured(CellField field, boolean isSigned, int stepsPerUnit, String description) {
    double[] sizes =
        reference.tested().stream().mapToDouble(cell -> Math.abs(field.values()[cell])).toArray();
    Arrays.sort(sizes);
    double end =
        Math.max(1, Math.ceil(stepsPerUnit * sizes[(int) (0.995 * sizes.length)])) / stepsPerUnit;
    Painter painter =
        (plane, intensities, argb) -> {
          float[] values = sample(plane, field, Interpolation.LINEAR, 0);
          for (int i = 0; i < argb.length; i++) {
            if (scan.anatomy().differs(intensities[i])) {
              int colour = Colours.diverging(isSigned ? values[i] / end : 2 * values[i] / end - 1);
              argb[i] = Colours.mix(argb[i], colour, 0.8);
            }
          }
        };
    return new Scaled(figures(planes, description, painter), end);
  }

  /**
   * The t-map through a point: solid and outlined where significant, elsewhere fading with |t|.
   * What TFCE finds has an outline of its own.
   */
  Scaled tMap(Fit fit, double[] pointMm, double end) {
    CellField t = Morphometry.field(reference, fit.t(), 0);
    CellField familywiseP = Morphometry.field(reference, fit.familywiseP(), 1);
    CellField tfceP = Morphometry.field(reference, fit.byTfce().familywiseP(), 1);
    Painter painter =
        (plane, _, argb) -> {
          float[] values = sample(plane, t, Interpolation.LINEAR, 0);
          float[] p = sample(plane, familywiseP, Interpolation.NEAREST, 1);
          float[] byTfce = sample(plane, tfceP, Interpolation.NEAREST, 1);
          for (int i = PIXELS; i < argb.length - PIXELS; i++) {
            double fraction = values[i] / end;
            double opacity = p[i] < Fit.ALPHA ? 1 : Math.min(0.7, Math.abs(fraction));
            int filled = Colours.mix(argb[i], Colours.diverging(fraction), opacity);
            argb[i] = isEdge(p, i) ? OUTLINE : isEdge(byTfce, i) ? TFCE_OUTLINE : filled;
          }
        };
    List<SlicePlane> moved = planes.stream().map(plane -> plane.through(pointMm)).toList();
    return new Scaled(figures(moved, "t-map of " + fit.term().description(), painter), end);
  }

  /** Whether a pixel is not significant, but one beside it is. */
  private static boolean isEdge(float[] p, int i) {
    return p[i] >= Fit.ALPHA
        && Math.min(Math.min(p[i - 1], p[i + 1]), Math.min(p[i - PIXELS], p[i + PIXELS]))
            < Fit.ALPHA;
  }

  private List<Figure> figures(List<SlicePlane> cuts, String description, Painter painter) {
    return cuts.stream().map(plane -> figure(plane, description, painter)).toList();
  }

  private Figure figure(SlicePlane plane, String description, Painter painter) {
    float[] intensities = scan.values(plane, Affine.IDENTITY);
    int[] argb = scan.grey(intensities);
    painter.paint(plane, intensities, argb);
    return new Figure(plane, new Figure.Layer("map", description, argb));
  }

  private static float[] sample(
      SlicePlane plane, CellField field, Interpolation kind, float outside) {
    try (Scratch scratch = new Scratch()) {
      return plane.sample(Volume.of(field.cells(), scratch), Affine.IDENTITY, kind, outside);
    }
  }
}
