package org.warpline.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.intensity.Foreground;

/**
 * The voxels that a page holds of an image: a box along the image's own axes, so that an oblique
 * slab shows the slices that were acquired. No axis is finer than the image's.
 *
 * @param shown with its axes nearest to right, anterior and superior
 * @param storedAxes for each of those axes, the one of the image's file that runs along it
 */
public record ViewerGrid(Grid shown, int[] storedAxes) {
  /** The box reaches this fraction of the anatomy's width beyond it. */
  private static final double MARGIN = 0.03;

  /** A side also gets the letter of a second direction that it leans to by 20 degrees or more. */
  private static final double LEANING_COSINE = Math.sin(Math.toRadians(20));

  /**
   * One of the three directions of slicing, for a template.
   *
   * @param sides the letters of the left, right, top and bottom side
   */
  record Pane(SlicePlane.View view, List<String> sides, int lastSlice) {}

  /** The finest grid around an image's anatomy that has no more than so many voxels. */
  public static ViewerGrid of(Foreground anatomy, double maximumVoxels) {
    Grid ras = anatomy.view().grid();
    Bounds box = anatomy.boundsIn(ras.voxelToWorld().inverse());
    Affine toStored = anatomy.image().grid().voxelToWorld().inverse().after(ras.voxelToWorld());
    double[] first = new double[3];
    double[] lengths = new double[3];
    int[] storedAxes = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      for (int k = 0; k < 3; k++) {
        storedAxes[axis] += Math.abs(toStored.get(k, axis)) > 0.5 ? k : 0;
      }
      double margin = MARGIN * anatomy.widthMm() / ras.spacingMm(axis);
      double last = Math.min(ras.shape().along(axis) - 1, Math.ceil(box.high()[axis] + margin));
      first[axis] = Math.clamp(Math.floor(box.low()[axis] - margin), 0, last);
      lengths[axis] = last - first[axis];
    }
    double[] steps = {1, 1, 1};
    double spacingMm = Math.min(ras.spacingMm(0), Math.min(ras.spacingMm(1), ras.spacingMm(2)));
    while (shape(lengths, steps).voxels() > Math.max(1, maximumVoxels)) {
      spacingMm *= 1.01;
      for (int axis = 0; axis < 3; axis++) {
        steps[axis] = Math.max(1, spacingMm / ras.spacingMm(axis));
      }
    }
    Affine toWorld =
        ras.voxelToWorld()
            .after(Affine.translation(first[0], first[1], first[2]))
            .after(Affine.scaling(steps[0], steps[1], steps[2]));
    return new ViewerGrid(new Grid(shape(lengths, steps), toWorld), storedAxes);
  }

  private static Shape shape(double[] lengths, double[] steps) {
    int[] counts = new int[3];
    Arrays.setAll(counts, axis -> 1 + (int) (lengths[axis] / steps[axis]));
    return new Shape(counts[0], counts[1], counts[2]);
  }

  /** The same voxels with the axes in the file's order, in which they are quickest to compute. */
  public Grid stored() {
    int[] counts = new int[3];
    double[] permutation = new double[12];
    for (int axis = 0; axis < 3; axis++) {
      counts[storedAxes[axis]] = shown.shape().along(axis);
      permutation[4 * axis + storedAxes[axis]] = 1;
    }
    return new Grid(
        new Shape(counts[0], counts[1], counts[2]),
        shown.voxelToWorld().after(new Affine(permutation)));
  }

  double[] spacingMm() {
    return IntStream.range(0, 3).mapToDouble(shown::spacingMm).toArray();
  }

  List<Pane> panes() {
    return Arrays.stream(SlicePlane.View.values())
        .map(
            view ->
                new Pane(
                    view,
                    List.of(
                        letters(view.rightAxis, -1),
                        letters(view.rightAxis, 1),
                        letters(view.upAxis, 1),
                        letters(view.upAxis, -1)),
                    shown.shape().along(view.normalAxis) - 1))
        .toList();
  }

  /** Where an axis points, the nearest direction first: "R", or "RA" if it is oblique. */
  private String letters(int axis, int sign) {
    StringBuilder letters = new StringBuilder();
    double[] cosines = new double[3];
    Arrays.setAll(cosines, k -> sign * shown.voxelToWorld().get(k, axis) / shown.spacingMm(axis));
    IntStream.range(0, 3)
        .filter(k -> Math.abs(cosines[k]) >= LEANING_COSINE)
        .boxed()
        .sorted((j, k) -> Double.compare(Math.abs(cosines[k]), Math.abs(cosines[j])))
        .forEach(k -> letters.append((cosines[k] > 0 ? "RAS" : "LPI").charAt(k)));
    return letters.toString();
  }
}
