package org.warpline.internal.transform;

import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.resample.Gaussian;

/** Smooths a warp's lattice around the voxels whose determinant is too low, and nowhere else. */
final class FoldRepair implements JacobianStatistics.Spotter {
  private static final int MAX_ROUNDS = 16;

  /** With more voxels than this to mend, what is left would no longer be the solver's map. */
  private static final double MAX_FRACTION_TO_REPAIR = 0.1;

  /** A fraction of the floor that still keeps the sign in any other tool's arithmetic. */
  private static final double MIN_FRACTION_OF_FLOOR = 0.02;

  private static final int BITS_PER_AXIS = 21;
  private static final int BIAS = 1 << (BITS_PER_AXIS - 1);

  private final DisplacementField map;
  private final Affine voxelToNode;
  private final int radius;
  private final int sweeps;

  /** Places nearer together than this many nodes share a patch. */
  private final int pitch;

  private final Set<Long> places = ConcurrentHashMap.newKeySet();

  /** Each round reaches farther and smooths more than the one before. */
  private FoldRepair(DisplacementField map, Grid grid, int round) {
    this.map = map;
    this.voxelToNode = map.nodesOf(grid);
    this.radius = 2 + round / 2;
    this.sweeps = 1 + round * round / 4;
    this.pitch = radius / 2;
  }

  /** Tests every voxel of a warp as it is written, and repairs it in place, or else fails. */
  static JacobianStatistics testAndRepair(
      Warp warp, FoldCriterion criterion, @Nullable LazyVolume anatomy, Workers workers) {
    String name = criterion == FoldCriterion.FORWARD ? "warp" : "inverse warp";
    double floor = criterion.floor(warp.affine().determinant());
    long firstLow = 0;
    for (int round = 0; ; round++) {
      FoldRepair repair = new FoldRepair(warp.lattice(), warp.grid(), round);
      JacobianStatistics found =
          JacobianStatistics.of(warp.displacement(), anatomy, floor, repair, workers);
      if (!Float.isFinite(found.min()) || !Float.isFinite(found.max())) {
        throw Failure.noUsableMap(
            "the " + name + " has values that are not finite. Try a larger --beta.");
      }
      boolean hopeless = found.low() > MAX_FRACTION_TO_REPAIR * warp.grid().shape().voxels();
      if (found.low() == 0 || round == MAX_ROUNDS || hopeless) {
        if (found.min() < MIN_FRACTION_OF_FLOOR * floor) {
          throw Failure.noUsableMap(
              String.format(
                  Locale.ROOT,
                  "the %s folds (minimum determinant %.3g, %d voxels too low) and cannot be repaired."
                      + " Try a larger --beta, and check that both images show the same anatomy.",
                  name,
                  found.min(),
                  found.low()));
        }
        return found.afterRepairOf(firstLow);
      }
      firstLow = round == 0 ? found.low() : firstLow;
      repair.run();
    }
  }

  @Override
  public void spot(int x, int y, int z) {
    long place = 0;
    for (int axis = 2; axis >= 0; axis--) {
      long cell = Math.round(voxelToNode.coordinate(axis, x, y, z) / pitch);
      place = place << BITS_PER_AXIS | Math.clamp(cell + BIAS, 0, 2 * BIAS - 1);
    }
    places.add(place);
  }

  /** Smooths around every place that was spotted, in an order that threads do not change. */
  private void run() {
    int side = 2 * radius + 3;
    float[] weights = window(side);
    for (long place : new TreeSet<>(places)) {
      int[] corner = new int[3];
      for (int axis = 0; axis < 3; axis++) {
        int cell = (int) (place >> axis * BITS_PER_AXIS & (2 * BIAS - 1)) - BIAS;
        corner[axis] = cell * pitch - radius - 1;
      }
      for (int component = 0; component < 3; component++) {
        smooth(component, corner, side, weights);
      }
    }
  }

  /** How far each node of a patch moves to its blurred value: not at all on the faces. */
  private float[] window(int side) {
    float[] weights = new float[side * side * side];
    for (int i = 0; i < weights.length; i++) {
      int x = i % side - radius - 1;
      int y = i / side % side - radius - 1;
      int z = i / (side * side) - radius - 1;
      float inward = Math.max(0, 1 - (x * x + y * y + z * z) / ((radius + 1f) * (radius + 1)));
      weights[i] = inward * inward / 3;
    }
    return weights;
  }

  private void smooth(int component, int[] corner, int side, float[] weights) {
    Volume nodes = map.nodes();
    Shape shape = nodes.shape();
    long[] indices = new long[weights.length];
    float[] patch = new float[weights.length];
    for (int i = 0; i < patch.length; i++) {
      int x = map.boundary().index(corner[0] + i % side, shape.nx());
      int y = map.boundary().index(corner[1] + i / side % side, shape.ny());
      int z = map.boundary().index(corner[2] + i / (side * side), shape.nz());
      indices[i] = (x | y | z) < 0 ? -1 : nodes.index(x, y, z);
      patch[i] = indices[i] < 0 ? 0 : nodes.at(component, indices[i]);
    }
    for (int sweep = 0; sweep < sweeps; sweep++) {
      float[] blurred = Gaussian.BINOMIAL.blur(patch, new Shape(side, side, side));
      for (int i = 0; i < patch.length; i++) {
        patch[i] += weights[i] * (blurred[i] - patch[i]);
      }
    }
    for (int i = 0; i < patch.length; i++) {
      if (weights[i] > 0 && indices[i] >= 0) {
        nodes.writeRun(component, indices[i], patch, i, 1);
      }
    }
  }
}
