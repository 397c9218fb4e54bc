package org.warpline.internal.solver.objective;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.Symbol;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.grid.Space;

/**
 * A gradient or a Hessian product, while the terms add to it at grid points or in Fourier space.
 */
final class Force {
  private final Space space;
  private final List<Consumer<VectorSpectrum>> spectralParts = new ArrayList<>();
  private @Nullable VectorField atPoints;

  Force(Space space) {
    this.space = space;
  }

  /** The sum so far, of gradients per voxel. It takes no memory until it is asked for. */
  VectorField atPoints() {
    atPoints = atPoints == null ? VectorField.zero(space.domain()) : atPoints;
    return atPoints;
  }

  /** Adds an operator applied to a field, which must stay open until {@link #consume}. */
  void add(Symbol operator, VectorSpectrum field) {
    spectralParts.add(sum -> space.waves().apply(operator, field, sum, 1));
  }

  /** A new field: the whole sum, with the part at grid points projected by P. */
  VectorSpectrum consume(Regulariser constraint) {
    VectorSpectrum sum =
        VectorSpectrum.of(
            axis -> {
              try (Field component = atPoints().get(axis)) {
                return space.fourier().forward(component, 1 / space.spacing(axis));
              }
            });
    constraint.project(space.waves(), sum);
    spectralParts.forEach(part -> part.accept(sum));
    return sum;
  }
}
