package org.warpline.internal.postprocess.pair;

import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.transform.DisplacementField;
import org.warpline.internal.transform.Lattices;

/** The way back from a map that folds on the images' own grids: its flow, stopped early. */
final class ShortenedFlow {
  private ShortenedFlow() {}

  /**
   * The solution with this fraction of its velocity, and the maps of that. Zero leaves the affine
   * map.
   */
  static Solution of(
      Solution whole, SolverSummary solver, double fraction, Scratch scratch, Workers workers) {
    MemoryStore store = new MemoryStore(scratch);
    try (VolumeSource velocity = whole.store().source(Handover.VELOCITY)) {
      for (String name : List.of(Handover.VELOCITY, Handover.MAP, Handover.INVERSE_MAP)) {
        store.create(name, velocity.header().holding(3, name, "voxel"));
      }
      if (fraction > 0) {
        inVoxels(velocity, fraction).drainInto(store.sink(Handover.VELOCITY), workers);
        exp(inVoxels(velocity, -fraction), store.sink(Handover.MAP), scratch, workers);
        exp(inVoxels(velocity, fraction), store.sink(Handover.INVERSE_MAP), scratch, workers);
      }
    }
    boolean affine = fraction == 0 || solver.backedOff() == SolverSummary.BackOff.AFFINE;
    return new Solution(
        whole.prepared(),
        store,
        whole.affine(),
        whole.preprocess(),
        solver.backedOffTo(affine ? SolverSummary.BackOff.AFFINE : SolverSummary.BackOff.STIFFER));
  }

  /** Scaled, and in a world whose millimetres are the voxels of the box. */
  private static LazyVolume inVoxels(VolumeSource velocity, double factor) {
    Grid voxels = new Grid(velocity.grid().shape(), Affine.IDENTITY);
    VolumeHeader header =
        new VolumeHeader(voxels, 3, Handover.VELOCITY, "voxel", velocity.header().attributes());
    return new LazyVolume(header, velocity::rows)
        .changed(
            row -> {
              for (int x = 0; x < row.length; x++) {
                row[x] *= (float) factor;
              }
            });
  }

  private static void exp(LazyVolume velocity, VolumeSink map, Scratch scratch, Workers workers) {
    try (DisplacementField field = Lattices.ofBox(velocity, scratch, workers)) {
      field.exp().displacementOn(velocity.grid()).drainInto(map, workers);
    }
  }
}
