package org.warpline.internal.solver;

import java.util.Locale;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.Redistribution;
import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.solver.distance.Comparison;
import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.transport.Curvature;

/**
 * The heap that a solve needs, from a count of the fields that are alive at its peak.
 *
 * @param masks how many of the two images have one
 */
public record MemoryEstimate(Shape shape, int channels, int masks, SolverSettings settings) {
  static final long JVM_BYTES = 64L << 20;
  private static final int MAXIMUM_RANKS = 1 << 16;
  private static final long LONGEST_ARRAY = CellGrid.MAXIMUM_POINTS;

  /** The arrays of the finest grid's pool that are in use at once. */
  int pooledFields() {
    Comparison comparison = settings.comparison();
    int inputs = 2 * channels + masks;
    int aligned = (comparison.matchIntensities() ? 2 * channels : 0) + Math.min(1, masks);
    boolean keepsStart =
        comparison.symmetric()
            || comparison.matchIntensities()
            || masks > 0
            || settings.schedule().detBound() > 0;
    Distance.Memory memory = comparison.distance().description().memory();
    Curvature curvature = settings.method().curvature();
    int distance =
        (comparison.symmetric() ? 2 : 1) * memory.perChannel() * channels
            + (curvature == Curvature.NONE ? memory.forGradient() : memory.forHessian());
    // One half's gradient is made while the other's is held.
    distance += comparison.symmetric() ? Math.min(2, memory.forGradient()) : 0;
    int iterate =
        Objective.fields(
            channels,
            comparison.symmetric(),
            settings.regulariser(),
            settings.discretisation().timeSteps(),
            curvature);
    // Building the maps afterwards takes fewer.
    return inputs
        + aligned
        + (keepsStart ? 3 : 0)
        + distance
        + iterate
        + settings.method().fields();
  }

  /** The heap that the largest of so many ranks needs. */
  public long bytesPerRank(int ranks) {
    double coarser =
        settings.schedule().levels().stream()
            .mapToDouble(level -> (double) level.shape(shape).voxels() / (double) shape.voxels())
            .filter(fraction -> fraction < 1)
            .max()
            .orElse(0);
    Pencils pencils = Pencils.of(shape, ranks);
    // The points of two plans that lie on other ranks, a transpose's chunk at its largest, and
    // a buffer each way.
    int messages = (ranks > 1 ? 2 : 0) + (Redistribution.buffersTransposes(pencils) ? 2 : 0);
    double fields = pooledFields() * (1 + coarser / 2) + messages;
    return JVM_BYTES
        + Float.BYTES * (long) (fields * capacity(pencils) + Ghosts.SLOTS * padded(pencils));
  }

  /** The fewest ranks that fit in a heap of this size each, or 0 if no number does. */
  public int ranksFor(long heapBytes) {
    for (int ranks = 1; ranks <= MAXIMUM_RANKS; ranks++) {
      if (fits(ranks, heapBytes)) {
        return ranks;
      }
    }
    return 0;
  }

  /** Ends all ranks with a failure that says what would fit, unless this job does. */
  void require(Communicator ranks) {
    long heap = (long) ranks.min((double) Runtime.getRuntime().maxMemory());
    if (fits(ranks.size(), heap)) {
      return;
    }
    int enough = ranksFor(heap);
    throw Failure.outOfMemory(
        String.format(
            Locale.ROOT,
            "not enough memory: a %s grid on %d rank(s) needs %d MB of heap for each, and has %d MB. %s",
            shape,
            ranks.size(),
            bytesPerRank(ranks.size()) >> 20,
            heap >> 20,
            enough == 0
                ? "Give it more memory."
                : "It would fit on "
                    + enough
                    + " ranks with this much each, or use a coarser grid."));
  }

  private boolean fits(int ranks, long heapBytes) {
    Pencils pencils = Pencils.of(shape, ranks);
    return bytesPerRank(ranks) <= heapBytes
        && Math.max(capacity(pencils), padded(pencils)) <= LONGEST_ARRAY;
  }

  /** The last rank has the largest part of every split. */
  private static double capacity(Pencils pencils) {
    return (double) pencils.capacity(pencils.ranks() - 1);
  }

  private static double padded(Pencils pencils) {
    return (double) Ghosts.cellsOf(pencils, pencils.ranks() - 1).padded().voxels();
  }
}
