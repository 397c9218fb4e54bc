package org.warpline.internal.postprocess.measure;

import java.util.function.DoubleBinaryOperator;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.intensity.Foreground;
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
    return Jacobian.determinant(displacement)
        .changed(
            row -> {
              for (int x = 0; x < row.length; x++) {
                row[x] = (float) Math.log(row[x] / scale);
              }
            });
  }

  /** The length of d in millimetres. */
  public static LazyVolume magnitude(LazyVolume displacement) {
    int nx = displacement.grid().shape().nx();
    return new LazyVolume(
        VolumeHeader.image(displacement.grid(), 1),
        () -> {
          VolumeSource.Rows rows = displacement.rows();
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
      Foreground fixed, LazyVolume resampled, float background, double gain) {
    return combined(
        resampled,
        fixed.image(),
        (moving, own) -> gain * (moving - background) - (own - fixed.background()));
  }

  /** |d(p) + e(p + d(p))| with e linear between its voxels; 0 where p + d(p) leaves e's grid. */
  public static LazyVolume inverseError(LazyVolume displacement, Volume inverse) {
    LazyVolume back = Resampling.image(inverse, displacement, Interpolation.LINEAR, Float.NaN);
    return magnitude(combined(displacement, back, (d, e) -> Double.isNaN(e) ? 0 : d + e));
  }

  /** With four significant digits: more of a derivative would show only the rounding of d. */
  public static LazyVolume shortened(LazyVolume map) {
    return map.changed(
        row -> {
          for (int x = 0; x < row.length; x++) {
            int bits = Float.floatToRawIntBits(row[x]) + (1 << (DROPPED_BITS - 1));
            row[x] = Float.intBitsToFloat(bits & (-1 << DROPPED_BITS));
          }
        });
  }

  /** The mean of a map over the anatomy. */
  public static double mean(Volume map, Foreground anatomy) {
    VolumeSource.Rows rows = anatomy.inside().rows();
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

  private static LazyVolume combined(
      VolumeSource first, VolumeSource second, DoubleBinaryOperator combine) {
    return new LazyVolume(
        first.header(),
        () -> {
          VolumeSource.Rows firstRows = first.rows();
          VolumeSource.Rows secondRows = second.rows();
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
