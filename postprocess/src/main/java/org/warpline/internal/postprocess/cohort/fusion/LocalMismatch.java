package org.warpline.internal.postprocess.cohort.fusion;

import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.resample.Gaussian;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;
import org.warpline.internal.postprocess.cohort.field.CellField;

/**
 * Minus the logarithm of a vote's weight (1 + d / ε²)⁻⁴, where d is the mean squared difference
 * between the reference and the warped image over a voxel and its neighbours. It is read in whole
 * planes.
 */
public final class LocalMismatch implements VolumeSource {
  private static final float POWER = 4;

  /**
   * ε as a fraction of the anatomy's contrast. On real brains, half or twice this does nearly as
   * well.
   */
  private static final double TOLERANCE = 0.2;

  private final Volume reference;
  private final Volume warped;
  private final IntensityMatch match;
  private final float perEpsilon;

  public LocalMismatch(AnalysisMask reference, Volume warped, Workers workers) {
    this.reference = reference.anatomy().image();
    this.warped = warped;
    this.match = IntensityMatch.of(reference, CellField.meansOf(warped, workers));
    this.perEpsilon = (float) (1 / (TOLERANCE * reference.contrast()));
  }

  @Override
  public VolumeHeader header() {
    return VolumeHeader.image(reference.grid(), 1);
  }

  @Override
  public void read(int component, Region region, float[] into) {
    Shape shape = reference.shape();
    int plane = shape.nx() * shape.ny();
    int first = Math.max(0, region.z0() - 1);
    int end = Math.min(shape.nz(), region.z0() + region.nz() + 1);
    Region wider = Region.slab(shape, first, end - first);
    float[] squares = new float[wider.voxels()];
    float[] moving = new float[wider.voxels()];
    float[] offsets = new float[wider.voxels()];
    reference.read(0, wider, squares);
    warped.read(0, wider, moving);
    match.offset().voxels().read(0, wider, offsets);
    float gain = match.gain();
    for (int i = 0; i < squares.length; i++) {
      float difference = perEpsilon * (squares[i] - (gain * moving[i] + offsets[i]));
      squares[i] = difference * difference;
    }
    float[] local = Gaussian.BINOMIAL.blur(squares, new Shape(shape.nx(), shape.ny(), wider.nz()));
    int skipped = (region.z0() - first) * plane;
    for (int i = 0; i < region.voxels(); i++) {
      into[i] = POWER * (float) Math.log(1 + local[skipped + i]);
    }
  }
}
