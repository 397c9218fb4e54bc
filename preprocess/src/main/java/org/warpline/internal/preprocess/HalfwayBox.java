package org.warpline.internal.preprocess;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.resample.Rounding;
import org.warpline.internal.imaging.sample.RasView;

/**
 * The box of two images of one body. Its axes and its points lie halfway between theirs, so that
 * resampling blurs both alike.
 */
final class HalfwayBox {
  private HalfwayBox() {}

  /** In the world of the first, given the rigid map from there to that of the second. */
  static Box of(Side first, Side second, Affine rigid, PreprocessSettings settings) {
    Grid own = first.grid();
    Grid other =
        withAxesNearest(
            own, rigid.inverse().after(second.grid().voxelToWorld()), second.grid().shape());
    Frame frame =
        new Frame(Rotations.nearest(Frame.of(own).toWorld().plus(1, Frame.of(other).toWorld())));
    double[] spacingMm = new double[3];
    Arrays.setAll(spacingMm, axis -> Math.min(own.spacingMm(axis), other.spacingMm(axis)));
    Affine fromWorld = frame.toWorld().inverse();
    Bounds ofFirst = first.anatomyIn(fromWorld);
    Bounds ofSecond = second.anatomyIn(fromWorld.after(rigid.inverse()));
    // A mask sets the box, whichever image has it.
    Bounds anatomy =
        first.isMasked() == second.isMasked()
            ? ofFirst.union(ofSecond)
            : first.isMasked() ? ofFirst : ofSecond;
    Bounds covered =
        settings.wholeFieldOfView()
            ? frame
                .around(Bounds.of(own.shape()), own)
                .union(frame.around(Bounds.of(other.shape()), other))
            : anatomy;
    double[] faceMm = facesBetween(frame, own, other, spacingMm);
    return new BoxFit(
            frame,
            spacingMm,
            widened(anatomy, faceMm, spacingMm),
            widened(covered, faceMm, spacingMm),
            settings.wholeFieldOfView())
        .at(settings.resolution());
  }

  /** A grid with its axes in the order and sense nearest to those of another. */
  private static Grid withAxesNearest(Grid model, Affine voxelToWorld, Shape shape) {
    Affine toWorld = Frame.of(model).toWorld();
    Grid turned = RasView.gridOf(new Grid(shape, toWorld.inverse().after(voxelToWorld)));
    return new Grid(turned.shape(), toWorld.after(turned.voxelToWorld()));
  }

  /** For each axis, a place midway between the nearest faces of a central voxel of either grid. */
  private static double[] facesBetween(Frame frame, Grid own, Grid other, double[] spacingMm) {
    double[] facesMm = centralCornerMm(frame, own);
    double[] ofOther = centralCornerMm(frame, other);
    for (int axis = 0; axis < 3; axis++) {
      facesMm[axis] += Math.IEEEremainder(ofOther[axis] - facesMm[axis], spacingMm[axis]) / 2;
    }
    return facesMm;
  }

  private static double[] centralCornerMm(Frame frame, Grid grid) {
    Shape shape = grid.shape();
    return frame
        .toWorld()
        .inverse()
        .after(grid.voxelToWorld())
        .apply((shape.nx() >> 1) - 0.5, (shape.ny() >> 1) - 0.5, (shape.nz() >> 1) - 0.5);
  }

  /** Out to whole voxels from the given faces. */
  private static Bounds widened(Bounds bounds, double[] faceMm, double[] spacingMm) {
    Bounds wider = new Bounds(new double[3], new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      double step = spacingMm[axis];
      wider.low()[axis] =
          faceMm[axis] + step * Rounding.floor((bounds.low()[axis] - faceMm[axis]) / step);
      wider.high()[axis] =
          faceMm[axis] + step * Rounding.ceil((bounds.high()[axis] - faceMm[axis]) / step);
    }
    return wider;
  }
}
