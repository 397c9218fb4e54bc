package org.warpline.internal.transform;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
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
  private static final double INVERSE_TOLERANCE_NODES = 0.005;
  private static final double DIFFERENCE_NODES = 0.1;

  private final VolumeStore solved;
  private final Grid movingGrid;
  private final Scratch scratch;
  private final Workers workers;
  private final CheckedWarp forward;

  /** Whether the forward map was resampled, and so is unknown beyond the fixed grid. */
  private final boolean endsAtGrid;

  private @Nullable CheckedWarp inverse;

  private WarpPair(
      VolumeStore solved,
      Grid movingGrid,
      Scratch scratch,
      Workers workers,
      CheckedWarp forward,
      boolean endsAtGrid) {
    this.solved = solved;
    this.movingGrid = movingGrid;
    this.scratch = scratch;
    this.workers = workers;
    this.forward = forward;
    this.endsAtGrid = endsAtGrid;
  }

  public static WarpPair of(
      VolumeStore solved,
      Affine affine,
      Grid fixedGrid,
      Grid movingGrid,
      Scratch scratch,
      Workers workers) {
    return of(solved, affine, fixedGrid, null, movingGrid, scratch, workers);
  }

  /** The same, with statistics of the determinant where {@code anatomy} is above 0. */
  public static WarpPair of(
      VolumeStore solved,
      Affine affine,
      Grid fixedGrid,
      @Nullable LazyVolume anatomy,
      Grid movingGrid,
      Scratch scratch,
      Workers workers) {
    if (!(affine.determinant() > 0)) {
      throw Failure.noUsableMap(
          "the affine map mirrors or flattens the image, so every voxel would fold."
              + " Check the orientation in both headers, and --initial-affine.");
    }
    LatticeMap map;
    try (VolumeSource box = solved.source(Handover.MAP)) {
      map = LatticeMap.ofBox(Affine.IDENTITY, box, affine, fixedGrid, scratch, workers);
    }
    boolean sheared = !map.isParallelTo(fixedGrid);
    if (sheared) {
      LatticeMap oblique = map;
      map = oblique.resampled(oblique, fixedGrid, scratch, workers);
      oblique.nodes().close();
    }
    double floor = FoldCriterion.FORWARD.floor(affine.determinant());
    CheckedWarp forward = CheckedWarp.of("warp", new Warp(map, fixedGrid), anatomy, floor, workers);
    return new WarpPair(solved, movingGrid, scratch, workers, forward, sheared);
  }

  /** On the fixed grid: takes fixed points to moving ones. */
  public Warp forward() {
    return forward.field();
  }

  /** On the moving grid: takes moving points to fixed ones. */
  public Warp inverse() {
    return checkedInverse().field();
  }

  public JacobianStatistics forwardJacobian() {
    return forward.determinants().afterRepairOf(forward.repairedVoxels());
  }

  public JacobianStatistics inverseJacobian() {
    return checkedInverse().determinants().afterRepairOf(checkedInverse().repairedVoxels());
  }

  private CheckedWarp checkedInverse() {
    if (inverse == null) {
      Affine back = forward().affine().inverse();
      LatticeMap rough;
      try (VolumeSource box = solved.source(Handover.INVERSE_MAP)) {
        rough = LatticeMap.ofBox(back, box, Affine.IDENTITY, movingGrid, scratch, workers);
      }
      LatticeMap map = rough.resampled(polished(rough), movingGrid, scratch, workers);
      rough.nodes().close();
      double floor = FoldCriterion.INVERSE.floor(back.determinant());
      inverse = CheckedWarp.of("inverse warp", new Warp(map, movingGrid), null, floor, workers);
    }
    return inverse;
  }

  /** The solver's inverse, corrected to undo the forward map as it is interpolated and repaired. */
  private Transform polished(LatticeMap rough) {
    LatticeMap map = forward().lattice();
    double nodeMm = StrictMath.cbrt(Math.abs(map.nodes().grid().voxelToWorld().determinant()));
    double toleranceMm =
        INVERSE_TOLERANCE_NODES * nodeMm * StrictMath.cbrt(map.affine().determinant());
    GridBounds fixedGrid = new GridBounds(forward().grid());
    return (x, y, z, count) -> {
      Probe guess = rough.probe();
      Inverter inverter =
          new Inverter(map.probe(), rough.affine(), toleranceMm, DIFFERENCE_NODES * nodeMm);
      double[] target = new double[3];
      Probe exact =
          (px, py, pz, into) -> {
            target[0] = px;
            target[1] = py;
            target[2] = pz;
            guess.at(px, py, pz, into);
            if (!endsAtGrid || fixedGrid.contains(into[0], into[1], into[2])) {
              inverter.solve(target, into);
            }
          };
      exact.map(x, y, z, count);
    };
  }

  /** Frees the lattices, after which neither warp can be read. */
  @Override
  public void close() {
    forward().lattice().nodes().close();
    if (inverse != null) {
      inverse.field().lattice().nodes().close();
    }
  }
}
