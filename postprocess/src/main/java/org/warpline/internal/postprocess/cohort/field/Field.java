package org.warpline.internal.postprocess.cohort.field;

import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;

/** A value for each cell of an analysis grid, x fastest. */
@SuppressWarnings("ArrayRecordComponent") // voxels, never compared
public record Field(AnalysisGrid analysis, float[] values) {
  private static final double FWHM_PER_SIGMA = Math.sqrt(8 * Math.log(2));

  /** The mean of an image over each cell of its analysis grid. */
  public static Field meansOf(VolumeSource source, Workers workers) {
    AnalysisGrid analysis = AnalysisGrid.of(source.grid());
    return new Field(analysis, analysis.means(source, workers));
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
  public Field smoothed(double fwhmMm) {
    Shape shape = analysis.shape();
    float[] result = values;
    int stride = 1;
    for (int axis = 0; axis < 3 && fwhmMm > 0; axis++) {
      double sigmaCells = fwhmMm / FWHM_PER_SIGMA / analysis.grid().spacingMm(axis);
      result = smoothedAlong(result, stride, shape.along(axis), sigmaCells);
      stride *= shape.along(axis);
    }
    return new Field(analysis, result);
  }

  private static float[] smoothedAlong(float[] from, int stride, int length, double sigma) {
    int radius = (int) Math.min(length - 1, Math.ceil(3 * sigma));
    float[] to = new float[from.length];
    float[] totals = new float[length];
    for (int shift = -radius; shift <= radius; shift++) {
      float weight = (float) StrictMath.exp(-0.5 * shift * shift / (sigma * sigma));
      int first = Math.max(0, -shift);
      int end = Math.min(length, length - shift);
      for (int i = first; i < end; i++) {
        totals[i] += weight;
      }
      for (int sheet = 0; sheet < from.length; sheet += stride * length) {
        for (int i = sheet + first * stride; i < sheet + end * stride; i++) {
          to[i] += weight * from[i + shift * stride];
        }
      }
    }
    for (int i = 0; i < to.length; ) {
      for (float total : totals) {
        for (int k = 0; k < stride; k++) {
          to[i++] /= total;
        }
      }
    }
    return to;
  }

  private VolumeSource onGrid(AnalysisGrid target) {
    Shape shape = target.shape();
    Shape cell = target.cell();
    return new VolumeSource() {
      @Override
      public VolumeHeader header() {
        return VolumeHeader.image(target.fine(), 1);
      }

      @Override
      public void read(int component, Region region, float[] into) {
        int next = 0;
        for (int z = region.z0(); z < region.z0() + region.nz(); z++) {
          for (int y = region.y0(); y < region.y0() + region.ny(); y++) {
            int row = (z / cell.nz() * shape.ny() + y / cell.ny()) * shape.nx();
            for (int x = region.x0(); x < region.x0() + region.nx(); x++) {
              into[next++] = values[row + x / cell.nx()];
            }
          }
        }
      }

      @Override
      public void close() {}
    };
  }
}
