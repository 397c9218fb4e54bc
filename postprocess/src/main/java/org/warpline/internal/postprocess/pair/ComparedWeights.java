package org.warpline.internal.postprocess.pair;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.postprocess.measure.Maps;
import org.warpline.internal.transform.resample.Resampling;

/** The weights with which the images were compared, on the fixed grid. */
final class ComparedWeights {
  private ComparedWeights() {}

  /**
   * The product of the fixed weight at each voxel and the moving weight where the warp takes it.
   */
  static void write(Pair pair, VolumeStore prepared, Path file) {
    Affine affine = pair.warp().affine();
    try (Volume fixed = placed(prepared, Handover.FIXED_MASK, Affine.IDENTITY, pair.scratch());
        Volume moving = placed(prepared, Handover.MOVING_MASK, affine, pair.scratch())) {
      List<LazyVolume> factors = new ArrayList<>();
      if (fixed != null) {
        factors.add(Sampler.resampled(fixed, Interpolation.LINEAR, pair.warp().grid()));
      }
      if (moving != null) {
        factors.add(Resampling.image(moving, pair.warp().displacement(), Interpolation.LINEAR, 0));
      }
      LazyVolume weights = Maps.shortened(product(factors, pair.warp().grid()));
      weights.drainInto(NiftiWriter.image(file, weights.header()), pair.workers());
    }
  }

  /** A volume of the box in its own image's world; null if that image has no weights. */
  private static @Nullable Volume placed(
      VolumeStore prepared, String name, Affine toOwnWorld, Scratch scratch) {
    if (!prepared.contains(name)) {
      return null;
    }
    try (VolumeSource box = prepared.source(name)) {
      Grid grid = new Grid(box.grid().shape(), toOwnWorld.after(box.grid().voxelToWorld()));
      Volume weights = scratch.volume(VolumeHeader.image(grid, 1));
      Slabs.copy(box, weights);
      return weights;
    }
  }

  private static LazyVolume product(List<LazyVolume> factors, Grid grid) {
    return new LazyVolume(
        VolumeHeader.image(grid, 1),
        () -> {
          List<VolumeSource.Rows> readers = factors.stream().map(LazyVolume::rows).toList();
          float[] row = new float[grid.shape().nx()];
          return (_, y, z, into) -> {
            Arrays.fill(into, 1);
            for (VolumeSource.Rows reader : readers) {
              reader.read(0, y, z, row);
              for (int x = 0; x < row.length; x++) {
                into[x] *= row[x];
              }
            }
          };
        });
  }
}
