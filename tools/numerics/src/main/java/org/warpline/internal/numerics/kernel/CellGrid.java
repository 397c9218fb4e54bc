package org.warpline.internal.numerics.kernel;

import org.warpline.internal.core.Shape;

/**
 * A pencil inside its array with ghost layers.
 *
 * @param whole the periodic grid
 * @param pencil the part of it that has cells here
 */
public record CellGrid(Shape whole, Shape pencil) {
  /** Ghost layers on each side: enough for four-point interpolation and five-point differences. */
  public static final int GHOSTS = 2;

  /** The limit on the points of a padded pencil. */
  public static final int MAXIMUM_POINTS = 1 << 30;

  public Shape padded() {
    return new Shape(rowStep(), pencil.ny() + 2 * GHOSTS, pencil.nz() + 2 * GHOSTS);
  }

  public int rowStep() {
    return pencil.nx() + 2 * GHOSTS;
  }

  public int planeStep() {
    return rowStep() * (pencil.ny() + 2 * GHOSTS);
  }

  /** The distance in the padded array between neighbours along an axis. */
  public int step(int axis) {
    return axis == 0 ? 1 : axis == 1 ? rowStep() : planeStep();
  }

  /** Where a point of the pencil lies in the padded array. */
  public int indexOf(int x, int y, int z) {
    return (z + GHOSTS) * planeStep() + (y + GHOSTS) * rowStep() + x + GHOSTS;
  }

  /** The first of the 64 neighbours of the cell that starts at a point. */
  public int stencilOf(int x, int y, int z) {
    return indexOf(x - 1, y - 1, z - 1);
  }
}
