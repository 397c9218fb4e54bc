package org.warpline.internal.postprocess.report;

import static org.warpline.internal.report.SlicePlane.UNMOVED;

import java.util.List;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.Figure;
import org.warpline.internal.report.Figure.Layer;
import org.warpline.internal.report.Outline;
import org.warpline.internal.report.Scan;
import org.warpline.internal.report.SlicePlane;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.Warp;

/**
 * The pictures of a pair in one plane. The deformed grid and the Jacobian leave out the affine
 * part.
 *
 * @param comparison the moving image at each step and the fixed one; the page shows one at a time
 */
record PairSlices(Figure comparison, Figure deformedGrid, Figure jacobian) {
  /** The Jacobian's scale ends at this factor and at its reciprocal. */
  private static final double MAXIMUM_FACTOR = 4;

  private static final int OUTLINE_PIXELS = 560;

  static PairSlices of(SlicePlane plane, Scan fixed, Scan moving, Warp warp) {
    float[] values = fixed.values(plane, UNMOVED);
    float[] fine = fixed.values(plane.withPixels(OUTLINE_PIXELS), UNMOVED);
    int[] outline = Outline.of(fine, OUTLINE_PIXELS, fixed.anatomy().contourLevels());
    int[] aligned = moving.grey(moving.values(plane, Transform.of(warp.affine())));
    Layer affine = new Layer("affine", "Moving image after the affine step", aligned);
    Transform deformation = warp.then(Transform.of(warp.affine().inverse()));
    int[] jacobian = coloured(plane.jacobian(deformation), fixed, values);
    return new PairSlices(
        new Figure(
            plane,
            new Layer("before", "Moving image", moving.grey(moving.values(plane, UNMOVED))),
            affine,
            new Layer("after", "Warped image", moving.grey(moving.values(plane, warp))),
            new Layer("fixed", "Fixed image", fixed.grey(values)),
            new Layer("outline", "Outline of the fixed image", outline)),
        new Figure(plane, List.of(affine), plane.deformedGrid(deformation)),
        new Figure(plane, new Layer("jacobian", "Jacobian determinant", jacobian)));
  }

  /** The determinant over the fixed image, faint outside the anatomy. */
  private static int[] coloured(float[] determinant, Scan fixed, float[] values) {
    int[] argb = fixed.grey(values);
    for (int i = 0; i < argb.length; i++) {
      double logFactor = Math.log(Math.max(Float.MIN_NORMAL, determinant[i]));
      int colour = Colours.diverging(logFactor / Math.log(MAXIMUM_FACTOR));
      argb[i] = Colours.mix(argb[i], colour, 0.12 + 0.76 * fixed.anatomy().presence(values[i]));
    }
    return argb;
  }
}
