package org.warpline.internal.numerics.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.Communicator.Pending;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.numerics.kernel.Kernels;

/** Surrounds a pencil with its neighbours' values, corners included, however thin they are. */
public final class Ghosts {
  /** The padded arrays that a grid can have: one for each component of a vector. */
  public static final int SLOTS = 3;

  private final CellGrid cells;
  private final Redistribution forInterpolation;
  private final Redistribution forDifferences;
  private final List<float[]> arrays = new ArrayList<>();

  public Ghosts(Domain domain) {
    cells = cellsOf(domain.pencils(), domain.ranks().rank());
    forInterpolation = plan(domain, Machine.Work.GHOSTS);
    forDifferences = plan(domain, Machine.Work.OTHER);
  }

  public static CellGrid cellsOf(Pencils pencils, int rank) {
    Region region = pencils.points(rank);
    return new CellGrid(pencils.shape(), new Shape(region.nx(), region.ny(), region.nz()));
  }

  public CellGrid cells() {
    return cells;
  }

  /** The array that {@link #startPadding} fills, and that the next padding reuses. */
  public float[] padded() {
    return array(0);
  }

  /**
   * Pads a field for interpolation. When this returns, the field may change, and all but the ghost
   * layers from other ranks are in place.
   */
  public Pending startPadding(Field field) {
    return start(forInterpolation, field, padded());
  }

  /** The field with all its ghost layers. The traffic is not counted as interpolation. */
  public float[] padForDifferences(Field field) {
    return padForDifferences(field, 0);
  }

  /** The same in one of several arrays, so that fields can be padded side by side. */
  public float[] padForDifferences(Field field, int slot) {
    start(forDifferences, field, array(slot)).finish();
    return array(slot);
  }

  private static Pending start(Redistribution exchange, Field field, float[] padded) {
    Pending layers = exchange.start(field.values(), padded);
    exchange.copyOwn(field.values(), padded);
    return layers;
  }

  private float[] array(int slot) {
    Objects.checkIndex(slot, SLOTS);
    while (arrays.size() <= slot) {
      arrays.add(new float[Math.toIntExact(cells.padded().voxels() + Kernels.SLACK)]);
    }
    return arrays.get(slot);
  }

  private static Redistribution plan(Domain domain, Machine.Work work) {
    Pencils pencils = domain.pencils();
    return new Redistribution(
        domain.machine(),
        work,
        pencils::points,
        rank -> Window.around(pencils.points(rank), CellGrid.GHOSTS, pencils.shape()));
  }
}
