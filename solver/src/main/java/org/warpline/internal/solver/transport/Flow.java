package org.warpline.internal.solver.transport;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.grid.Space;

/** Transport by one velocity, in equal steps from time 0 to 1. */
public sealed interface Flow extends AutoCloseable permits SemiLagrangian, Rest {
  /** All ranks call it. */
  static Flow of(Space space, VectorSpectrum velocity) {
    return velocity.isZero() ? new Rest(space) : new SemiLagrangian(space, velocity);
  }

  int steps();

  /** The velocity in voxels. The first {@link #retreat} may free it. */
  VectorField velocity();

  /** A new field: an image one step later under dm/dt + v.grad m = 0. */
  Field advanced(Field image);

  /** The same in place. */
  void advance(Field image);

  /** A new field: an image at time 1. */
  default Field carried(Field image) {
    Field moved = advanced(image);
    for (int done = 1; done < steps(); done++) {
      advance(moved);
    }
    return moved;
  }

  /** Takes a density one step back in time under -dl/dt - div(l v) = 0, in place. */
  void retreat(Field density);

  @Override
  void close();
}
