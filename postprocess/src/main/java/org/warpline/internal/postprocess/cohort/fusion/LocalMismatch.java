package org.warpline.internal.postprocess.cohort.fusion;

import java.util.Arrays;
import org.warpline.internal.numerics.Region;
import org.warpline.internal.numerics.Shape;
import org.warpline.internal.numerics.Workers;
import org.warpline.internal.postprocess.cohort.field.Field;
import org.warpline.internal.postprocess.cohort.field.Foreground;
import org.warpline.internal.volume.Volume;
import org.warpline.internal.volume.VolumeHeader;
import org.warpline.internal.volume.VolumeSource;

/**
 * Minus the logarithm of a vote's weight, (1 + d / ε)^−p, where d is the mean squared difference
 * between the reference and the warped image around the voxel. The warped image first gets the
 * reference's mean and spread, and the sign of its contrast. It is read in whole planes.
 */
public final class LocalMismatch implements VolumeSource {
  private static final int RADIUS_VOXELS = 1;
  private static final float POWER = 2;

  /** The root of ε as a share of the anatomy's contrast: about the noise of a good scan. */
  private static final double NOISE = 0.03;

  private final Volume reference;
  private final Volume warped;
  private final float gain;
  private final float offset;
  private final float perEpsilon;

  public LocalMismatch(Foreground reference, Volume warped, Workers workers) {
    this.reference = reference.anatomy().image();
    this.warped = warped;
    double[] fixed = inForeground(reference.image(), reference);
    double[] moving = inForeground(Field.meansOf(warped, workers), reference);
    double fixedMean = Arrays.stream(fixed).average().orElse(0);
    double movingMean = Arrays.stream(moving).average().orElse(0);
    double fixedSquares = 0;
    double movingSquares = 0;
    double products = 0;
    for (int i = 0; i < fixed.length; i++) {
      fixedSquares += (fixed[i] - fixedMean) * (fixed[i] - fixedMean);
      movingSquares += (moving[i] - movingMean) * (moving[i] - movingMean);
      products += (fixed[i] - fixedMean) * (moving[i] - movingMean);
    }
    this.gain =
        movingSquares > 0
            ? (float) Math.copySign(Math.sqrt(fixedSquares / movingSquares), products)
            : 0;
    this.offset = (float) (fixedMean - gain * movingMean);
    double noise = NOISE * reference.contrast();
    this.perEpsilon = (float) (1 / (noise * noise * Math.pow(2 * RADIUS_VOXELS + 1, 3)));
  }

  /** The values of the foreground's cells, with stray bright ones pulled in. */
  private static double[] inForeground(Field image, Foreground foreground) {
    double[] values =
        foreground.cells().stream().mapToDouble(cell -> image.values()[cell]).toArray();
    return values;
  }

  @Override
  public VolumeHeader header() {
    return VolumeHeader.image(reference.grid(), 1);
  }

  @Override
  public void read(int component, Region region, float[] into) {
    Shape shape = reference.shape();
    int plane = shape.nx() * shape.ny();
    int first = Math.max(0, region.z0() - RADIUS_VOXELS);
    int end = Math.min(shape.nz(), region.z0() + region.nz() + RADIUS_VOXELS);
    Region wider = Region.slab(shape, first, end - first);
    float[] squares = new float[wider.voxels()];
    float[] spare = new float[wider.voxels()];
    reference.read(0, wider, squares);
    warped.read(0, wider, spare);
    for (int i = 0; i < squares.length; i++) {
      float difference = squares[i] - (gain * spare[i] + offset);
      squares[i] = perEpsilon * difference * difference;
    }
    boxSum(squares, 1, shape.nx(), spare);
    boxSum(spare, shape.nx(), shape.ny(), squares);
    boxSum(squares, plane, wider.nz(), spare);
    int skipped = (region.z0() - first) * plane;
    for (int i = 0; i < region.voxels(); i++) {
      into[i] = POWER * (float) Math.log(1 + spare[skipped + i]);
    }
  }

  /** Sums along one axis. The box is cut at the edge, alike for every sample. */
  private static void boxSum(float[] from, int stride, int length, float[] to) {
    Arrays.fill(to, 0);
    for (int sheet = 0; sheet < from.length; sheet += stride * length) {
      for (int shift = -RADIUS_VOXELS; shift <= RADIUS_VOXELS; shift++) {
        int end = sheet + Math.min(length, length - shift) * stride;
        for (int i = sheet + Math.max(0, -shift) * stride; i < end; i++) {
          to[i] += from[i + shift * stride];
        }
      }
    }
  }

  @Override
  public void close() {}
}
