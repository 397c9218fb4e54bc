package org.warpline.internal.numerics.field;

import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.numerics.kernel.Kernels;

/** Fourth-order central differences: they need only ghost layers, and do not ring at edges. */
public final class FiniteDifferences implements Differentiator {
  private final Domain domain;
  private final Ghosts ghosts;

  public FiniteDifferences(Domain domain, Ghosts ghosts) {
    this.domain = domain;
    this.ghosts = ghosts;
  }

  @Override
  public Field derivative(Field field, int axis) {
    return difference(ghosts.padForDifferences(field), axis);
  }

  @Override
  public VectorField gradient(Field field) {
    float[] padded = ghosts.padForDifferences(field);
    return VectorField.of(axis -> difference(padded, axis));
  }

  private Field difference(float[] padded, int axis) {
    Field derivative = new Field(domain);
    float[] out = derivative.values();
    CellGrid cells = ghosts.cells();
    int nx = domain.region().nx();
    Kernels kernels = domain.machine().kernels();
    int step = cells.step(axis);
    domain.forEachRow(
        (y, z, row) -> kernels.difference(padded, cells.indexOf(0, y, z), step, out, row, nx));
    return derivative;
  }
}
