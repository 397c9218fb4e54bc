package org.warpline.internal.preprocess;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.imaging.sample.Survey;

/**
 * Where a channel has anatomy inside the mask.
 *
 * @param bounds in the channel's voxels
 * @param cutFaces the faces of the volume that cut through the anatomy, as {@link Fade} sets them
 */
record Foreground(Bounds bounds, int cutFaces) {
  private static final int LATTICE_POINTS = 1_000_000;

  /** Voxels count from this value on, and in full from twice it: no threshold can be a tie. */
  private static final double FAINTEST = 0.04;

  private static final double NOISE_SIGMAS = 4;

  /** The share of the anatomy that may lie beyond each face. The padding holds it. */
  private static final double TAIL = 1.37e-4;

  /** A face cuts the anatomy if it holds this share of what the fullest plane holds. */
  private static final double CUT = 0.1037;

  static Foreground of(Channel channel, @Nullable Mask mask, Workers workers) {
    Shape shape = channel.grid().shape();
    int stride = Survey.strideFor(shape, LATTICE_POINTS);
    double[][] profiles = new Lattice(channel, mask, stride).profiles(workers);
    while (sum(profiles[0]) == 0 && stride > 1) {
      stride /= 2;
      profiles = new Lattice(channel, mask, stride).profiles(workers);
    }
    Bounds bounds = Bounds.of(shape);
    if (sum(profiles[0]) == 0) {
      if (mask != null) {
        throw Failure.badFile(
            mask.scan().file(),
            "the mask is empty, or covers none of the anatomy of its image. A mask is above 0"
                + " where the image counts, and lies in the same world space.");
      }
      return new Foreground(bounds, 0);
    }
    int cutFaces = 0;
    for (int axis = 0; axis < 3; axis++) {
      double[] profile = profiles[axis];
      int last = profile.length - 1;
      int gap = stride / 2;
      int low = Math.max(0, stride * emptyPlanes(profile, 0, 1) - gap);
      int emptyAbove = emptyPlanes(profile, last, -1);
      bounds.low()[axis] = low - 0.5;
      if (emptyAbove > 0) {
        bounds.high()[axis] = stride * (last - emptyAbove) + gap + 0.5;
      }
      double cut = CUT * Arrays.stream(profile).max().orElseThrow();
      cutFaces |= ((profile[0] > cut ? 1 : 0) | (profile[last] > cut ? 2 : 0)) << (2 * axis);
    }
    return new Foreground(bounds, cutFaces);
  }

  private static int emptyPlanes(double[] profile, int end, int inwards) {
    double allowed = TAIL * sum(profile);
    int planes = 0;
    for (double passed = profile[end]; passed <= allowed; planes++) {
      passed += profile[end + inwards * (planes + 1)];
    }
    return planes;
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** Every so many voxels of a channel. */
  private static final class Lattice {
    private final Channel channel;
    private final Shape shape;
    private final int stride;
    private final double faintest;
    private final @Nullable Sampler mask;
    private final Affine toMask;

    Lattice(Channel channel, @Nullable Mask userMask, int stride) {
      this.channel = channel;
      this.shape = channel.grid().shape();
      this.stride = stride;
      this.faintest = Math.clamp(NOISE_SIGMAS * channel.contrast().noise(), FAINTEST, 0.3);
      if (userMask == null) {
        this.mask = null;
        this.toMask = Affine.IDENTITY;
      } else {
        Scan scan = userMask.scan();
        this.mask = new Sampler(scan.volume(), 0, Interpolation.LINEAR, 0);
        this.toMask =
            scan.volume().grid().voxelToWorld().inverse().after(channel.grid().voxelToWorld());
      }
    }

    /** For each axis, how much anatomy each plane across it holds. */
    double[][] profiles(Workers workers) {
      int planes = Math.ceilDiv(shape.nz(), stride);
      double[][] alongX = new double[planes][Math.ceilDiv(shape.nx(), stride)];
      double[][] alongY = new double[planes][Math.ceilDiv(shape.ny(), stride)];
      workers.forEach(
          planes,
          (worker, k) -> {
            for (int j = 0; j < alongY[k].length; j++) {
              alongY[k][j] = addRow(j * stride, k * stride, alongX[k]);
            }
          });
      double[] alongZ = new double[planes];
      Arrays.setAll(alongZ, k -> sum(alongY[k]));
      return new double[][] {columnSums(alongX), columnSums(alongY), alongZ};
    }

    private static double[] columnSums(double[][] rows) {
      double[] sums = new double[rows[0].length];
      for (double[] row : rows) {
        for (int i = 0; i < sums.length; i++) {
          sums[i] += row[i];
        }
      }
      return sums;
    }

    private double addRow(int y, int z, double[] alongX) {
      double sum = 0;
      for (int i = 0; i < alongX.length; i++) {
        float value = channel.get(i * stride, y, z);
        if (value > faintest) {
          double mass = anatomy(i * stride, y, z, value);
          alongX[i] += mass;
          sum += mass;
        }
      }
      return sum;
    }

    /** A voxel is no more anatomy than its brightest neighbour, so a lone hot voxel is none. */
    private double anatomy(int x, int y, int z, float value) {
      float neighbour = 0;
      for (int face = 0; face < 6 && neighbour < 2 * faintest; face++) {
        int step = face % 2 * 2 - 1;
        int i = face / 2 == 0 ? x + step : x;
        int j = face / 2 == 1 ? y + step : y;
        int k = face / 2 == 2 ? z + step : z;
        if (i >= 0 && i < shape.nx() && j >= 0 && j < shape.ny() && k >= 0 && k < shape.nz()) {
          neighbour = Math.max(neighbour, channel.get(i, j, k));
        }
      }
      double mass = Fade.step(Math.min(value, neighbour) / faintest - 1);
      if (mask == null) {
        return mass;
      }
      double[] at = toMask.apply(x, y, z);
      return mass * Mask.weight(mask.at((float) at[0], (float) at[1], (float) at[2]));
    }
  }
}
