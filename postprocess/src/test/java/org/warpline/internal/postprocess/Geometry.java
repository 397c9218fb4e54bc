package org.warpline.internal.postprocess;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;

/** Fixed grids that all cover about the same 48 mm cube, with their axes laid in different ways. */
@SuppressWarnings("ImmutableEnumChecker") // Affine is immutable
public enum Geometry {
  PLAIN(Affine.IDENTITY, Affine.scaling(1.5, 1.5, 1.5)),
  FLIPPED(Affine.IDENTITY, new Affine(0, 0, -1.5, 0, -1.5, 0, 0, 0, 0, -1.5, 0, 0)),
  ANISOTROPIC(Affine.IDENTITY, Affine.scaling(-0.9, 1.3, 3)),
  OBLIQUE(Rotations.about(0.3, -0.2, 0.4), new Affine(0, 1.1, 0, 0, 1.5, 0, 0, 0, 0, 0, 2.1, 0)),
  SHEARED(Rotations.about(0.1, 0, 0.2), new Affine(1.5, 0, 0.2, 0, 0, 1.5, 0.1, 0, 0, 0, 1.5, 0));

  static final double SIDE_MM = 48;

  private final Affine turn;
  private final Affine axes;

  Geometry(Affine turn, Affine axes) {
    this.turn = turn;
    this.axes = axes;
  }

  public Grid grid() {
    return grid(SIDE_MM, 1);
  }

  /** A cube of any side, with voxels that are so many times finer. */
  public Grid grid(double sideMm, double fineness) {
    Affine fine = axes.after(Affine.scaling(1 / fineness, 1 / fineness, 1 / fineness));
    int[] counts = new int[3];
    Arrays.setAll(counts, axis -> (int) Math.round(sideMm / fine.columnLength(axis)));
    return centred(new Shape(counts[0], counts[1], counts[2]), turn.after(fine));
  }

  /** A solver's box around the grid. */
  Grid box() {
    return centred(new Shape(24, 25, 27), turn.after(Affine.scaling(2.3, 2.2, 2.1)));
  }

  private static Grid centred(Shape shape, Affine axes) {
    Affine fromMiddle =
        Affine.translation((1 - shape.nx()) / 2.0, (1 - shape.ny()) / 2.0, (1 - shape.nz()) / 2.0);
    return new Grid(shape, Affine.translation(11, -23, 7).after(axes).after(fromMiddle));
  }
}
