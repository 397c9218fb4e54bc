package org.warpline.internal.transform;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;

/**
 * A warp that was tested at every voxel, as it is written, and has no fold.
 *
 * @param repairedVoxels how many voxels had too low a determinant at first
 */
record CheckedWarp(Warp field, JacobianStatistics determinants, long repairedVoxels) {
  private static final int MOST_ROUNDS = 16;

  /** With more voxels than this to mend, what is left would no longer be the solver's map. */
  private static final double MOST_SHARE_TO_REPAIR = 0.1;

  /** A share of the floor that still keeps the sign in any other tool's arithmetic. */
  private static final double LEAST_SHARE_OF_FLOOR = 0.02;

  /** Tests a field, and smooths its lattice in place until no determinant is below the floor. */
  static CheckedWarp of(
      String name, Warp field, @Nullable LazyVolume anatomy, double floor, Workers workers) {
    long firstLow = -1;
    for (int round = 0; ; round++) {
      LocalSmoothing repair = new LocalSmoothing(field.lattice(), field.grid(), round);
      JacobianStatistics found =
          JacobianStatistics.of(field.displacement(), anatomy, floor, repair, workers);
      if (!Float.isFinite(found.min()) || !Float.isFinite(found.max())) {
        throw Failure.noUsableMap(
            "the " + name + " has values that are not finite. Try a larger --beta.");
      }
      firstLow = round == 0 ? found.low() : firstLow;
      boolean hopeless = found.low() > MOST_SHARE_TO_REPAIR * field.grid().shape().voxels();
      if (found.low() == 0 || round == MOST_ROUNDS || hopeless) {
        if (found.min() < LEAST_SHARE_OF_FLOOR * floor) {
          throw Failure.noUsableMap(
              String.format(
                  Locale.ROOT,
                  "the %s folds (least determinant %.3g, %d voxels too low) and cannot be repaired."
                      + " Try a larger --beta, and check that both images show the same anatomy.",
                  name,
                  found.min(),
                  found.low()));
        }
        return new CheckedWarp(field, found, round == 0 ? 0 : firstLow);
      }
      repair.run();
    }
  }
}
