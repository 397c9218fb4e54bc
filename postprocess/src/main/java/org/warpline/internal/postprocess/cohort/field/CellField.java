package org.warpline.internal.postprocess.cohort.field;

import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.resample.Gaussian;

/** A value for each cell of an analysis grid, x fastest. */
@SuppressWarnings("ArrayRecordComponent") // voxels, never compared
public record CellField(AnalysisGrid analysis, float[] values) {
  /** The mean of an image over each cell of its analysis grid. */
  public static CellField meansOf(VolumeSource source, Workers workers) {
    AnalysisGrid analysis = AnalysisGrid.of(source.grid());
    return new CellField(analysis, analysis.means(source, workers));
  }

  /** The field as a volume of cells. */
  public VolumeSource cells() {
    return onGrid(new AnalysisGrid(analysis.grid(), new Shape(1, 1, 1)));
  }

  /** The field on the fine grid, where each voxel has the value of its cell. */
  public VolumeSource voxels() {
    return onGrid(analysis);
  }

  /** The field under a Gaussian, which is cut at the grid's edge and scaled to weigh one. */
  public CellField smoothed(double fwhmMm) {
    return new CellField(
        analysis, new Gaussian(analysis.grid(), fwhmMm).blur(values, analysis.shape()));
  }

  /** The values of some cells. */
  public float[] at(int[] cells) {
    float[] found = new float[cells.length];
    for (int i = 0; i < cells.length; i++) {
      found[i] = values[cells[i]];
    }
    return found;
  }

  private VolumeSource onGrid(AnalysisGrid target) {
    Shape shape = target.shape();
    Shape cell = target.cell();
    VolumeSource.Rows rows =
        (_, y, z, into) -> {
          int row = (z / cell.nz() * shape.ny() + y / cell.ny()) * shape.nx();
          for (int x = 0; x < into.length; x++) {
            into[x] = values[row + x / cell.nx()];
          }
        };
    return new LazyVolume(VolumeHeader.image(target.fine(), 1), () -> rows);
  }
}
