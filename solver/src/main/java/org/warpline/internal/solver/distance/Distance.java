package org.warpline.internal.solver.distance;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.flow.Space;

/** How far an image is from one fixed image. It owns neither that image nor the weight. */
public interface Distance extends AutoCloseable {
  /** The distances on offer. */
  enum Kind {
    SSD,
    NCC,
    LNCC,
    MI
  }

  /** The distance of one image, with its derivatives. */
  interface Match extends AutoCloseable {
    double value();

    /** A new field: minus the derivative by the image, which must still be open. */
    Field descent();

    /**
     * Replaces a change of the image with the change of {@link #descent}, to Gauss-Newton order.
     */
    void respond(Field change);

    @Override
    default void close() {}
  }

  /** The moving image, before warping, gives the range of values to expect. */
  static Distance of(Kind kind, Space space, Field fixed, Field moving, Weight weight) {
    return switch (kind) {
      case SSD -> new SquaredDifferences(fixed, weight);
      case NCC -> new Correlation(fixed, weight);
      case LNCC -> new LocalCorrelation(space, fixed, weight);
      case MI -> new MutualInformation(fixed, moving, weight);
    };
  }

  Match match(Field warped);

  @Override
  default void close() {}
}
