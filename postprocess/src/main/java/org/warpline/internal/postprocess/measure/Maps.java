package org.warpline.internal.postprocess.measure;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.transform.Jacobian;
import org.warpline.internal.transform.resample.Resampling;

/** Maps of a deformation, each on the grid of its displacement d. */
public final class Maps {
  /** Dropping so many of a float's 24 bits halves a file, and changes a value by 1/8192 at most. */
  private static final int DROPPED_BITS = 11;

  private Maps() {}

  /** The natural logarithm of the determinant divided by a scale. */
  public static LazyVolume logJacobian(LazyVolume displacement, double scale) {
    return changed(Jacobian.determinant(displacement), det -> Math.log(det / scale));
  }

  /** The length of d in millimetres. */
  public static LazyVolume magnitude(LazyVolume displacement) {
    int nx = displacement.grid().shape().nx();
    return new LazyVolume(
        VolumeHeader.image(displacement.grid(), 1),
        () -> {
          LazyVolume.Rows rows = displacement.rows();
          float[][] d = new float[3][nx];
          return (_, y, z, into) -> {
            for (int c = 0; c < 3; c++) {
              rows.read(c, y, z, d[c]);
            }
            for (int x = 0; x < nx; x++) {
              into[x] =
                  (float) Math.sqrt(d[0][x] * d[0][x] + d[1][x] * d[1][x] + d[2][x] * d[2][x]);
            }
          };
        });
  }

  /** Three components, best read together. */
  public static LazyVolume strain(LazyVolume displacement) {
    return new LazyVolume(
        VolumeHeader.image(displacement.grid(), 3), () -> new Strain(displacement));
  }

  /** gain (resampled - its background) - (fixed - its background). */
  public static LazyVolume residual(
      Anatomy fixed, LazyVolume resampled, float background, double gain) {
    return combined(
        resampled,
        LazyVolume.of(fixed.image()),
        (moving, own) -> gain * (moving - background) - (own - fixed.background()));
  }

  /** |d(p) + e(p + d(p))| with e linear between its voxels; 0 where p + d(p) leaves e's grid. */
  public static LazyVolume inverseError(LazyVolume displacement, Volume inverse) {
    LazyVolume back = Resampling.image(inverse, displacement, Interpolation.LINEAR, Float.NaN);
    return magnitude(combined(displacement, back, (d, e) -> Double.isNaN(e) ? 0 : d + e));
  }

  /** With four significant digits: more of a derivative would show only the rounding of d. */
  public static LazyVolume shortened(LazyVolume map) {
    int nx = map.grid().shape().nx();
    return new LazyVolume(
        map.header(),
        () -> {
          LazyVolume.Rows rows = map.rows();
          return (component, y, z, into) -> {
            rows.read(component, y, z, into);
            for (int x = 0; x < nx; x++) {
              int bits = Float.floatToRawIntBits(into[x]) + (1 << (DROPPED_BITS - 1));
              into[x] = Float.intBitsToFloat(bits & (-1 << DROPPED_BITS));
            }
          };
        });
  }

  /** The mean of a map over the anatomy. */
  public static double mean(Volume map, Anatomy anatomy) {
    LazyVolume.Rows rows = anatomy.inside().rows();
    float[] inside = new float[map.shape().nx()];
    double sum = 0;
    long voxels = 0;
    for (int z = 0; z < map.shape().nz(); z++) {
      for (int y = 0; y < map.shape().ny(); y++) {
        rows.read(0, y, z, inside);
        for (int x = 0; x < inside.length; x++) {
          if (inside[x] > 0) {
            sum += map.get(0, x, y, z);
            voxels++;
          }
        }
      }
    }
    return sum / voxels;
  }

  private static LazyVolume changed(LazyVolume source, DoubleUnaryOperator change) {
    LazyVolume none = new LazyVolume(source.header(), () -> (_, _, _, _) -> {});
    return combined(source, none, (value, _) -> change.applyAsDouble(value));
  }

  private static LazyVolume combined(
      LazyVolume first, LazyVolume second, DoubleBinaryOperator combine) {
    return new LazyVolume(
        first.header(),
        () -> {
          LazyVolume.Rows firstRows = first.rows();
          LazyVolume.Rows secondRows = second.rows();
          float[] other = new float[first.grid().shape().nx()];
          return (component, y, z, into) -> {
            firstRows.read(component, y, z, into);
            secondRows.read(component, y, z, other);
            for (int x = 0; x < other.length; x++) {
              into[x] = (float) combine.applyAsDouble(into[x], other[x]);
            }
          };
        });
  }
}
