package org.warpline.internal.postprocess.report;

import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.Figure;
import org.warpline.internal.report.Figure.Layer;
import org.warpline.internal.report.GreyImage;
import org.warpline.internal.report.Outline;
import org.warpline.internal.report.SlicePlane;
import org.warpline.internal.transform.Jacobian;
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

  static PairSlices of(SlicePlane plane, GreyImage fixed, GreyImage moving, Warp warp) {
    // The warp is costly at single points, so it is taken at every second pixel and interpolated.
    try (Scratch scratch = new Scratch();
        Workers thisThread = new Workers(1)) {
      Grid pixels = plane.grid();
      int count = plane.pixels() / 2 + 3;
      Affine toPixel = Affine.scaling(2, 2, 1).after(Affine.translation(-1, -1, 0));
      Grid nodes = new Grid(new Shape(count, count, 2), pixels.voxelToWorld().after(toPixel));
      Warp nearby = warp.sampledAt(nodes, scratch, thisThread);
      return of(plane, fixed, moving, warp, nearby.on(pixels).displacement());
    }
  }

  private static PairSlices of(
      SlicePlane plane, GreyImage fixed, GreyImage moving, Warp warp, LazyVolume displacement) {
    float[] values = fixed.values(plane, Affine.IDENTITY);
    float[] fine = fixed.values(plane.withPixels(OUTLINE_PIXELS), Affine.IDENTITY);
    int[] outline = Outline.of(fine, OUTLINE_PIXELS, fixed.anatomy().contourLevels());
    int[] aligned = moving.grey(moving.values(plane, warp.affine()));
    Layer affine = new Layer("affine", "Moving image after the affine step", aligned);
    Transform deformation = warp.then(Transform.of(warp.affine().inverse()));
    int[] jacobian =
        coloured(plane.read(Jacobian.determinant(displacement)), warp.affine(), fixed, values);
    return new PairSlices(
        new Figure(
            plane,
            new Layer("before", "Moving image", moving.grey(moving.values(plane, Affine.IDENTITY))),
            affine,
            new Layer("after", "Warped image", moving.grey(moving.values(plane, displacement))),
            new Layer("fixed", "Fixed image", fixed.grey(values)),
            new Layer("outline", "Outline of the fixed image", outline)),
        new Figure(plane, List.of(affine), plane.deformedGrid(deformation)),
        new Figure(plane, new Layer("jacobian", "Jacobian determinant", jacobian)));
  }

  /** The determinant over the fixed image, faint outside the anatomy. */
  private static int[] coloured(
      float[] determinant, Affine affine, GreyImage fixed, float[] values) {
    int[] argb = fixed.grey(values);
    double scale = affine.determinant();
    for (int i = 0; i < argb.length; i++) {
      double logFactor = Math.log(Math.max(Float.MIN_NORMAL, determinant[i] / scale));
      int colour = Colours.diverging(logFactor / Math.log(MAXIMUM_FACTOR));
      argb[i] = Colours.mix(argb[i], colour, 0.12 + 0.76 * fixed.anatomy().presence(values[i]));
    }
    return argb;
  }
}
