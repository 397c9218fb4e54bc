package org.warpline.internal.postprocess.report;

import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.measure.Anatomy;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.Outline;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.Warp;

/** The pictures of a pair in one plane. */
final class PairSlices {
  /** The Jacobian's scale ends at this factor and at its reciprocal. */
  static final double STRONGEST_FACTOR = 4;

  private static final int OUTLINE_PIXELS = 560;

  private final SlicePlane plane;
  private final Anatomy fixed;
  private final Anatomy moving;
  private final Warp warp;
  private final int[] fixedGrey;
  private final int[] alignedGrey;

  PairSlices(SlicePlane plane, Anatomy fixed, Anatomy moving, Warp warp) {
    this.plane = plane;
    this.fixed = fixed;
    this.moving = moving;
    this.warp = warp;
    this.fixedGrey = grey(fixed, Transform.of(Affine.IDENTITY));
    this.alignedGrey = grey(moving, Transform.of(warp.affine()));
  }

  /** The moving image at each step and the fixed one, of which the page shows one at a time. */
  String comparison() {
    SlicePlane fine = plane.withPixels(OUTLINE_PIXELS);
    float[] values = fine.sample(fixed.image(), Interpolation.LINEAR, fixed.background());
    return plane.figure(
        plane.layer("before", "Moving image", grey(moving, Transform.of(Affine.IDENTITY)))
            + plane.layer("affine", "Moving image after the affine step", alignedGrey)
            + plane.layer("after", "Warped image", grey(moving, warp))
            + plane.layer("fixed", "Fixed image", fixedGrey)
            + fine.layer(
                "outline",
                "Outline of the fixed image",
                Outline.of(values, OUTLINE_PIXELS, fixed.contourLevels())));
  }

  String deformedGrid() {
    Transform beyondAffine = warp.then(Transform.of(warp.affine().inverse()));
    return plane.figure(
        plane.layer("dim", "Moving image after the affine step", alignedGrey)
            + DeformedGrid.svg(plane, beyondAffine));
  }

  /** The determinant without the affine part, faint outside the anatomy. */
  String jacobian() {
    double stepMm = plane.sideMm() / plane.pixels() / 4;
    double[][] here = plane.mapped(warp);
    double[][][] beside = new double[3][][];
    for (int axis = 0; axis < 3; axis++) {
      double[] shift = new double[3];
      shift[axis] = stepMm;
      Transform shifted = Transform.of(Affine.translation(shift[0], shift[1], shift[2]));
      beside[axis] = plane.mapped(shifted.then(warp));
    }
    float[] values = plane.sample(fixed.image(), Interpolation.LINEAR, fixed.background());
    double unit = warp.affine().determinant() * stepMm * stepMm * stepMm;
    int[] argb = new int[values.length];
    for (int i = 0; i < argb.length; i++) {
      double factor = Math.max(Double.MIN_NORMAL, volume(here, beside, i) / unit);
      int colour = Colours.diverging(Math.log(factor) / Math.log(STRONGEST_FACTOR));
      argb[i] = Colours.mix(fixedGrey[i], colour, 0.12 + 0.76 * fixed.presence(values[i]));
    }
    return plane.figure(plane.layer("jacobian", "Jacobian determinant", argb));
  }

  /** Of the three edges from a pixel's image to those of its neighbours. */
  private static double volume(double[][] here, double[][][] beside, int pixel) {
    double volume = 0;
    for (int c = 0; c < 3; c++) {
      int next = (c + 1) % 3;
      int last = (c + 2) % 3;
      double cross =
          (beside[1][next][pixel] - here[next][pixel])
                  * (beside[2][last][pixel] - here[last][pixel])
              - (beside[1][last][pixel] - here[last][pixel])
                  * (beside[2][next][pixel] - here[next][pixel]);
      volume += (beside[0][c][pixel] - here[c][pixel]) * cross;
    }
    return volume;
  }

  private int[] grey(Anatomy shown, Transform map) {
    float[] values = plane.sample(shown.image(), Interpolation.LINEAR, shown.background(), map);
    return SlicePlane.grey(values, shown.black(), shown.white());
  }
}
