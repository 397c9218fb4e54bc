package org.warpline.internal.numerics.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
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

  /** The field with its ghost layers, in an array that the next call reuses. */
  public float[] padForInterpolation(Field field) {
    return pad(forInterpolation, field, 0);
  }

  /** The same, but the traffic is not counted as interpolation. */
  public float[] padForDifferences(Field field) {
    return padForDifferences(field, 0);
  }

  /** The same in one of several arrays, so that fields can be padded side by side. */
  public float[] padForDifferences(Field field, int slot) {
    return pad(forDifferences, field, slot);
  }

  private float[] pad(Redistribution exchange, Field field, int slot) {
    Objects.checkIndex(slot, SLOTS);
    while (arrays.size() <= slot) {
      arrays.add(new float[Math.toIntExact(cells.padded().voxels() + Kernels.SLACK)]);
    }
    exchange.run(field.values(), arrays.get(slot));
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
