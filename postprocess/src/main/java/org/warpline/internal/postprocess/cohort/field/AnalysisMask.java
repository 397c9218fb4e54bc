package org.warpline.internal.postprocess.cohort.field;

import java.util.Arrays;
import java.util.BitSet;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.imaging.intensity.Normalisation;

/**
 * The cells of an image's foreground, with the cavities that it encloses.
 *
 * @param contrast the mean distance of the anatomy's intensities from the background
 * @param ceiling the distance beyond which a voxel is a stray bright one
 */
public record AnalysisMask(
    Foreground anatomy, CellField image, BitSet cells, double contrast, float ceiling) {
  private static final int STRAY_PER_BRIGHT = 3;

  /** Without cells if the image is constant. */
  public static AnalysisMask of(Volume volume, Workers workers) {
    Foreground anatomy = new Foreground(volume, null);
    CellField image = CellField.meansOf(anatomy.image(), workers);
    float[] values = image.values();
    BitSet cells = new BitSet(values.length);
    for (int cell = 0; cell < values.length; cell++) {
      cells.set(cell, anatomy.differs(values[cell]));
    }
    float background = anatomy.background();
    Normalisation range = anatomy.normalisation();
    float ceiling =
        STRAY_PER_BRIGHT
            * Math.max(Math.abs(range.one() - background), Math.abs(range.zero() - background));
    double contrast =
        cells.stream()
            .mapToDouble(cell -> Math.min(Math.abs(values[cell] - background), ceiling))
            .average()
            .orElse(0);
    return new AnalysisMask(
        anatomy, image, withCavities(cells, image.analysis().shape()), contrast, ceiling);
  }

  public float background() {
    return anatomy.background();
  }

  public AnalysisGrid analysis() {
    return image.analysis();
  }

  /** The side of a cube of the same volume. */
  public double sizeMm() {
    double cellMm3 = Math.abs(analysis().grid().voxelToWorld().determinant());
    return StrictMath.cbrt(cellMm3 * cells.cardinality());
  }

  /** The centre of mass of the cells, in RAS millimetres. */
  public double[] centreMm() {
    long[] sums = new long[3];
    cells.stream()
        .mapToObj(analysis()::position)
        .forEach(position -> Arrays.setAll(sums, axis -> sums[axis] + position[axis]));
    double count = cells.cardinality();
    return analysis()
        .grid()
        .voxelToWorld()
        .apply(sums[0] / count, sums[1] / count, sums[2] / count);
  }

  /** All cells that no path through the background joins to the edge of the grid. */
  private static BitSet withCavities(BitSet cells, Shape shape) {
    BitSet rest = new BitSet();
    rest.set(0, (int) shape.voxels());
    BitSet open = (BitSet) rest.clone();
    open.andNot(cells);
    for (int start = open.nextSetBit(0); start >= 0; start = open.nextSetBit(start + 1)) {
      Patch patch = Patch.take(open, start, shape);
      if (patch.touchesEdge()) {
        Arrays.stream(patch.cells()).forEach(rest::clear);
      }
    }
    return rest;
  }
}
