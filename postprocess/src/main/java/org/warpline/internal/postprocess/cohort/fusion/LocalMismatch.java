package org.warpline.internal.postprocess.cohort.fusion;

import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.postprocess.cohort.field.Field;
import org.warpline.internal.postprocess.cohort.field.Foreground;

/**
 * Minus the logarithm of a vote's weight (1 + d / ε²)⁻⁴, where d is the mean squared difference
 * between the reference and the warped image over a voxel and its neighbours. It is read in whole
 * planes.
 */
public final class LocalMismatch implements VolumeSource {
  private static final float POWER = 4;

  /**
   * ε as a share of the anatomy's contrast. On real brains, half or twice this does nearly as well.
   */
  private static final double TOLERANCE = 0.2;

  private final Volume reference;
  private final Volume warped;
  private final IntensityMatch match;
  private final float perEpsilon;

  public LocalMismatch(Foreground reference, Volume warped, Workers workers) {
    this.reference = reference.anatomy().image();
    this.warped = warped;
    this.match = IntensityMatch.of(reference, Field.meansOf(warped, workers));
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
    float[] spare = new float[wider.voxels()];
    reference.read(0, wider, squares);
    warped.read(0, wider, moving);
    match.offset().voxels().read(0, wider, spare);
    float gain = match.gain();
    for (int i = 0; i < squares.length; i++) {
      float difference = perEpsilon * (squares[i] - (gain * moving[i] + spare[i]));
      squares[i] = difference * difference;
    }
    blur(squares, 1, shape.nx(), spare);
    blur(spare, shape.nx(), shape.ny(), squares);
    blur(squares, plane, wider.nz(), spare);
    int skipped = (region.z0() - first) * plane;
    for (int i = 0; i < region.voxels(); i++) {
      into[i] = POWER * (float) Math.log(1 + spare[skipped + i]);
    }
  }

  /** The weights ¼, ½, ¼ along one axis. The two outer voxels keep their values. */
  private static void blur(float[] from, int stride, int length, float[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
    for (int sheet = 0; sheet < from.length; sheet += stride * length) {
      int end = sheet + (length - 1) * stride;
      for (int i = sheet + stride; i < end; i++) {
        to[i] = 0.5f * from[i] + 0.25f * (from[i - stride] + from[i + stride]);
      }
    }
  }

  @Override
  public void close() {}
}
