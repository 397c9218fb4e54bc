package org.warpline.internal.numerics.field;

import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.Region;
import org.warpline.internal.numerics.Shape;
import org.warpline.internal.numerics.kernel.CellGrid;

/** Surrounds a pencil with its neighbours' values, corners included, however thin they are. */
public final class Ghosts {
  private final CellGrid cells;
  private final Redistribution forInterpolation;
  private final Redistribution forDifferences;
  private final float[] padded;

  public Ghosts(Domain domain) {
    cells = cellsOf(domain.pencils(), domain.ranks().rank());
    forInterpolation = plan(domain, Machine.Work.GHOSTS);
    forDifferences = plan(domain, Machine.Work.OTHER);
    padded = new float[Math.toIntExact(cells.padded().voxels())];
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
    forInterpolation.run(field.values(), padded);
    return padded;
  }

  /** The same, but the traffic is not counted as interpolation. */
  public float[] padForDifferences(Field field) {
    forDifferences.run(field.values(), padded);
    return padded;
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
