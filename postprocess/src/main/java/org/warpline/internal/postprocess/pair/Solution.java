package org.warpline.internal.postprocess.pair;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;

/**
 * What the first two stages found.
 *
 * @param prepared holds the weights of either image, if it has any
 * @param store the velocity, the map and the inverse map
 * @param affine from fixed to moving points, in RAS millimetres
 * @param solver null unless the model is deformable
 */
public record Solution(
    VolumeStore prepared,
    VolumeStore store,
    Affine affine,
    PreprocessSummary preprocess,
    @Nullable SolverSummary solver) {
  /** The affine map alone: the velocity and both maps are zero on the box. */
  public static Solution linear(
      VolumeStore prepared, Affine affine, PreprocessSummary preprocess, Scratch scratch) {
    MemoryStore zeros = new MemoryStore(scratch);
    try (VolumeSource box = prepared.source(Handover.FIXED)) {
      for (String name : List.of(Handover.VELOCITY, Handover.MAP, Handover.INVERSE_MAP)) {
        zeros.create(name, box.header().holding(3, name, "voxel"));
      }
    }
    return new Solution(prepared, zeros, affine, preprocess, null);
  }
}
