package org.warpline.internal.transform;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;

/**
 * The solver's result and the affine map as two warps without a fold. The inverse is built when it
 * is first asked for, from the forward map, which it never changes. For one thread.
 */
public final class WarpPair implements AutoCloseable {
  private record Tested(Warp warp, JacobianStatistics jacobian) {}

  private final VolumeStore solved;
  private final Grid movingGrid;
  private final Scratch scratch;
  private final Workers workers;
  private final Tested forward;

  /** Whether the forward map was resampled, and so is unknown beyond the fixed grid. */
  private final boolean endsAtGrid;

  private final LongAdder misses = new LongAdder();
  private @Nullable Tested inverse;

  /** With statistics of the determinant where {@code anatomy} is above 0. */
  public WarpPair(
      VolumeStore solved,
      Affine affine,
      Grid fixedGrid,
      @Nullable LazyVolume anatomy,
      Grid movingGrid,
      Scratch scratch,
      Workers workers) {
    if (!(affine.determinant() > 0)) {
      throw Failure.badCall(
          "the affine map mirrors or flattens the image, so every voxel would fold."
              + " Check the orientation in both headers, and --initial-affine.");
    }
    this.solved = solved;
    this.movingGrid = movingGrid;
    this.scratch = scratch;
    this.workers = workers;
    DisplacementField map;
    try (VolumeSource box = solved.source(Handover.MAP)) {
      map = Lattices.ofBox(Affine.IDENTITY, box, affine, fixedGrid, scratch, workers);
    }
    endsAtGrid = !Lattices.isParallel(map, fixedGrid);
    if (endsAtGrid) {
      try (DisplacementField oblique = map) {
        map = Lattices.resampled(oblique, oblique, fixedGrid, scratch, workers);
      }
    }
    Warp warp = new Warp(map, fixedGrid);
    forward =
        new Tested(warp, FoldRepair.testAndRepair(warp, FoldCriterion.FORWARD, anatomy, workers));
  }

  /** On the fixed grid: takes fixed points to moving ones. */
  public Warp forward() {
    return forward.warp;
  }

  /** On the moving grid: takes moving points to fixed ones. */
  public Warp inverse() {
    return testedInverse().warp;
  }

  public JacobianStatistics forwardJacobian() {
    return forward.jacobian;
  }

  public JacobianStatistics inverseJacobian() {
    return testedInverse().jacobian;
  }

  /** The nodes of the inverse at which Newton's method did not undo the forward map. */
  public long inverseMisses() {
    testedInverse();
    return misses.sum();
  }

  /** Says so if an inverse was not found at some points. */
  public static void warnOfMisses(long misses, Progress progress) {
    if (misses > 0) {
      progress.warn(
          "a warp could not be inverted at "
              + misses
              + " points, where it probably folds; they got the nearest match that was found");
    }
  }

  /** The solver's inverse, corrected to undo the forward map as it is interpolated and repaired. */
  private Tested testedInverse() {
    if (inverse == null) {
      Affine back = forward().affine().inverse();
      GridBounds known = endsAtGrid ? new GridBounds(forward().grid()) : null;
      Warp warp;
      try (VolumeSource box = solved.source(Handover.INVERSE_MAP);
          DisplacementField rough =
              Lattices.ofBox(back, box, Affine.IDENTITY, movingGrid, scratch, workers)) {
        Transform refined = Inverter.refined(rough, forward().lattice(), known, misses);
        warp =
            new Warp(Lattices.resampled(rough, refined, movingGrid, scratch, workers), movingGrid);
      }
      inverse =
          new Tested(warp, FoldRepair.testAndRepair(warp, FoldCriterion.INVERSE, null, workers));
    }
    return inverse;
  }

  /** Frees the lattices, after which neither warp can be read. */
  @Override
  public void close() {
    forward().lattice().close();
    if (inverse != null) {
      inverse.warp.lattice().close();
    }
  }
}
