package org.warpline.internal.numerics.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.warpline.internal.numerics.kernel.VectorKernels.FLOATS;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.warpline.internal.core.Shape;

/**
 * Finds the cells of displaced points, one axis at a time. Cells more than a period away are marked
 * as elsewhere, and the caller sorts them out. Masks are sign bits, which compile faster.
 */
final class VectorCells {
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final int[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7};

  /** Adding 1.5 * 2^23 rounds to an integer, which then stands in the low bits. */
  private static final float ROUNDER = 12_582_912f;

  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  private VectorCells() {}

  static boolean locate(
      CellGrid cells, int y, int z, float[][] displacement, float scale, CellPoints points) {
    Shape pencil = cells.pencil();
    int nx = pencil.nx();
    int row = (z * pencil.ny() + y) * nx;
    float[] stencil = points.stencil();
    int last = row + nx - FLOATS.length();
    // The last vector overlaps the one before, so it starts afresh once the others are done.
    int body = nx / FLOATS.length() * FLOATS.length();
    for (int part = 0; part < (body == nx ? 1 : 2); part++) {
      int from = part == 0 ? row : last;
      int to = part == 0 ? row + body : row + nx;
      Arrays.fill(stencil, from, to, Float.intBitsToFloat(cells.stencilOf(0, 0, 0)));
      for (int axis = 0; axis < 3; axis++) {
        int start = axis == 0 ? from - row : axis == 1 ? y : z;
        addAxis(cells, axis, start, displacement[axis], scale, points, from, to);
      }
    }
    return anyElsewhere(stencil, row, row + nx);
  }

  /**
   * Apart from addAxis: compiled early, a vector that is carried round a loop lands on the heap.
   */
  private static boolean anyElsewhere(float[] stencil, int from, int to) {
    int signs = 0;
    for (int i = from; i < to; i++) {
      signs |= Float.floatToRawIntBits(stencil[i]);
    }
    return signs < 0;
  }

  /**
   * How many points, up to a vector of them, lie in the consecutive cells from {@code first} on.
   */
  static int runLength(float[] stencil, int point, int first) {
    IntVector consecutive = IntVector.fromArray(INTS, LANE_NUMBERS, 0).add(first);
    long same = fromArray(FLOATS, stencil, point).reinterpretAsInts().eq(consecutive).toLong();
    return Long.numberOfTrailingZeros(~same);
  }

  /** Adds the cell's offset along one axis to each stencil. */
  private static void addAxis(
      CellGrid cells,
      int axis,
      int start,
      float[] displacement,
      float scale,
      CellPoints points,
      int from,
      int to) {
    float[] fractions = axis == 0 ? points.x() : axis == 1 ? points.y() : points.z();
    float[] stencil = points.stencil();
    int period = cells.whole().along(axis);
    int lastCell = cells.pencil().along(axis) - 1;
    int step = cells.step(axis);
    int slope = axis == 0 ? 1 : 0;
    IntVector ramp = IntVector.fromArray(INTS, LANE_NUMBERS, 0).mul(slope);

    for (int i = from; i < to; i += FLOATS.length()) {
      FloatVector offset = fromArray(FLOATS, displacement, i).mul(scale);
      FloatVector nearest = offset.add(ROUNDER);
      // Adding 0 turns a difference of -0 into +0, whose sign bit is clear.
      IntVector roundedUp =
          offset
              .sub(nearest.sub(ROUNDER))
              .add(0f)
              .reinterpretAsInts()
              .lanewise(VectorOperators.ASHR, 31);
      IntVector floorBits = nearest.reinterpretAsInts().add(roundedUp);
      offset.sub(floorBits.reinterpretAsFloats().sub(ROUNDER)).intoArray(fractions, i);
      IntVector cell = floorBits.add(ramp).add(start + slope * (i - from) - ROUNDER_BITS);
      cell = cell.add(cell.lanewise(VectorOperators.ASHR, 31).and(period)).sub(period);
      cell = cell.add(cell.lanewise(VectorOperators.ASHR, 31).and(period));
      IntVector before = fromArray(FLOATS, stencil, i).reinterpretAsInts();
      IntVector elsewhere =
          IntVector.broadcast(INTS, lastCell)
              .sub(cell)
              .or(cell)
              .or(before)
              .lanewise(VectorOperators.ASHR, 31);
      before.add(cell.mul(step)).or(elsewhere).reinterpretAsFloats().intoArray(stencil, i);
    }
  }
}
