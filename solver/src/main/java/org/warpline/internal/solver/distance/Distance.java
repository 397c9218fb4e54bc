package org.warpline.internal.solver.distance;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.grid.Space;

/** How far an image is from one fixed image. It owns neither that image nor the weight. */
public interface Distance extends AutoCloseable {
  /**
   * All that the rest of Warpline knows of a distance.
   *
   * @param help a few words after its name in the help
   * @param methods what follows "comparing images by" in methods.md, with its parameters
   * @param matchesIntensities whether it needs intensities matched first
   * @param fields the fields that it holds for each channel
   * @param scratchFields the fields that it needs besides while it works on one channel
   */
  record Description(
      String help,
      String methods,
      boolean matchesIntensities,
      int fields,
      int scratchFields,
      Factory factory) {}

  /** Makes the distance of one channel. */
  @FunctionalInterface
  interface Factory {
    Distance between(Space space, Field fixed, Field moving, Weight weight);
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

  Match match(Field warped);

  @Override
  default void close() {}
}
