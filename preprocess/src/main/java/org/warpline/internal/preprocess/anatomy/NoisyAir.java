package org.warpline.internal.preprocess.anatomy;

import java.util.Arrays;
import java.util.Optional;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.imaging.intensity.Survey;
import org.warpline.internal.imaging.morphology.BinaryImage;
import org.warpline.internal.imaging.resample.Gaussian;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.RasView;
import org.warpline.internal.imaging.sample.Sampler;

/**
 * Air that is as bright as tissue, as in MP2RAGE and other ratio images. It is told from anatomy by
 * its roughness: noise changes from voxel to voxel along every axis, and an edge only across
 * itself.
 */
public final class NoisyAir {
  /** A border that varies by less than this fraction of the image's range needs no help. */
  private static final double MIN_BORDER_NOISE = 0.083;

  /** Second differences of white noise average twice its spread; those of anatomy far less. */
  private static final double MIN_ROUGHNESS_OF_SPREAD = 0.6;

  /** Noise is at least this fraction as rough as the border. */
  private static final double NOISE_OF_BORDER = 0.55;

  /** An image with more noise than this is a texture, and has no anatomy to set apart. */
  private static final double MAX_NOISY_FRACTION = 0.97;

  private static final int MAX_CELLS = 2_000_000;

  private final Volume image;
  private final float darkest;

  /** 0 in the noise and 1 elsewhere, on cells of whole voxels. */
  private final Volume signal;

  private NoisyAir(Volume image, float darkest, Volume signal) {
    this.image = image;
    this.darkest = darkest;
    this.signal = signal;
  }

  /** Empty if the air is quiet, or if anatomy fills the field of view. */
  public static Optional<NoisyAir> find(Foreground image) {
    Survey survey = image.survey();
    float darkest = survey.quantile(0.002);
    RasView view = image.view();
    Shape shape = view.grid().shape();
    if (survey.borderNoise() <= MIN_BORDER_NOISE * (survey.quantile(0.99) - darkest)
        || Math.min(shape.nx(), Math.min(shape.ny(), shape.nz())) < 3) {
      return Optional.empty();
    }
    double atBorder = roughnessOfBorder(view);
    if (atBorder < MIN_ROUGHNESS_OF_SPREAD * survey.borderNoise()) {
      return Optional.empty();
    }
    int cell = Survey.strideFor(shape, MAX_CELLS);
    Shape cells =
        new Shape(
            Math.ceilDiv(shape.nx(), cell),
            Math.ceilDiv(shape.ny(), cell),
            Math.ceilDiv(shape.nz(), cell));
    float[] roughness = roughness(view, cell, cells);
    BinaryImage noise =
        new BinaryImage(cells, i -> roughness[i] > NOISE_OF_BORDER * atBorder)
            .eroded(1)
            .dilated(1.5);
    // Specks that chance left smooth.
    BinaryImage anatomy = noise.complement().eroded(1.5).dilated(1.8).and(i -> !noise.has(i));
    if (anatomy.count() < (1 - MAX_NOISY_FRACTION) * roughness.length) {
      return Optional.empty();
    }
    double middle = (cell - 1) / 2.0;
    Affine toVoxels =
        Affine.translation(middle, middle, middle).after(Affine.scaling(cell, cell, cell));
    Grid grid = new Grid(cells, view.grid().voxelToWorld().after(toVoxels));
    return Optional.of(
        new NoisyAir(image.image(), darkest, Volume.wrapping(grid, anatomy.indicator())));
  }

  /** Weights that are 0 in the noise. */
  public Volume signal() {
    return signal;
  }

  /** The image with its darkest value in place of the noise. */
  public Volume silenced(Scratch scratch, Workers workers) {
    LazyVolume kept = Sampler.resampled(signal, Interpolation.NEAREST, image.grid());
    int nx = image.shape().nx();
    return new LazyVolume(
            VolumeHeader.image(image.grid(), 1),
            () -> {
              VolumeSource.Rows rows = kept.rows();
              return (_, y, z, into) -> {
                rows.read(0, y, z, into);
                for (int x = 0; x < nx; x++) {
                  into[x] = into[x] > 0 ? image.get(0, x, y, z) : darkest;
                }
              };
            })
        .store(scratch, workers);
  }

  /** Along the twelve edges of the volume, for the axis on which the image is smoothest. */
  private static double roughnessOfBorder(RasView view) {
    Shape shape = view.grid().shape();
    double least = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < 3; axis++) {
      double sum = 0;
      int[] at = new int[3];
      for (int edge = 0; edge < 4; edge++) {
        at[(axis + 1) % 3] = (edge & 1) * (shape.along((axis + 1) % 3) - 1);
        at[(axis + 2) % 3] = (edge >> 1) * (shape.along((axis + 2) % 3) - 1);
        for (at[axis] = 0; at[axis] < shape.along(axis); at[axis]++) {
          sum += secondDifference(view, at[0], at[1], at[2], axis);
        }
      }
      least = Math.min(least, sum / (4 * shape.along(axis)));
    }
    return least;
  }

  /** The mean second difference around each cell, for the axis on which it is least. */
  private static float[] roughness(RasView view, int cell, Shape cells) {
    Shape shape = view.grid().shape();
    float[] least = new float[Region.whole(cells).voxels()];
    Arrays.fill(least, Float.POSITIVE_INFINITY);
    for (int axis = 0; axis < 3; axis++) {
      float[] sums = new float[least.length];
      for (int z = 0; z < cells.nz() * cell; z++) {
        for (int y = 0; y < cells.ny() * cell; y++) {
          int row = (z / cell * cells.ny() + y / cell) * cells.nx();
          for (int x = 0; x < cells.nx() * cell; x++) {
            sums[row + x / cell] +=
                secondDifference(
                    view,
                    Math.min(x, shape.nx() - 1),
                    Math.min(y, shape.ny() - 1),
                    Math.min(z, shape.nz() - 1),
                    axis);
          }
        }
      }
      float[] nearby = new Gaussian(1.0 / Math.sqrt(cell)).blur(sums, cells);
      for (int i = 0; i < least.length; i++) {
        least[i] = Math.min(least[i], nearby[i] / (cell * cell * cell));
      }
    }
    return least;
  }

  /** Its size. At a face, that of the next voxel inwards. */
  private static float secondDifference(RasView view, int x, int y, int z, int axis) {
    Shape shape = view.grid().shape();
    int dx = axis == 0 ? 1 : 0;
    int dy = axis == 1 ? 1 : 0;
    int dz = axis == 2 ? 1 : 0;
    int i = Math.clamp(x, dx, shape.nx() - 1 - dx);
    int j = Math.clamp(y, dy, shape.ny() - 1 - dy);
    int k = Math.clamp(z, dz, shape.nz() - 1 - dz);
    return Math.abs(
        view.get(i - dx, j - dy, k - dz)
            - 2 * view.get(i, j, k)
            + view.get(i + dx, j + dy, k + dz));
  }
}
