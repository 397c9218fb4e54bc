package org.warpline.internal.solver.distance;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.grid.Space;

/**
 * A distance between two images that both move. Held at either image it is a {@link Distance} of
 * the other, and the two have one value. So each gives the derivative by its own image.
 */
public interface MutualDistance extends AutoCloseable {
  /** Makes that of one channel, from its images as they meet when a level starts. */
  @FunctionalInterface
  interface Factory {
    MutualDistance between(Space space, Field fixed, Field moving, Weight weight);
  }

  /** Of the moving image, with the fixed one held as it is here. The caller closes it. */
  Distance fromFixed(Field fixed);

  /** Of the fixed image. */
  default Distance fromMoving(Field moving) {
    return fromFixed(moving);
  }

  /**
   * Changes the increments of both images, in place, so that each distance's own second derivative
   * of its increment also stands for the mixed one. Unless that is known, twice the increments
   * bound it from above, and the bound is met where both images show the same edge.
   */
  default void couple(Field ofFixed, Field ofMoving) {
    ofFixed.set(2, ofFixed);
    ofMoving.set(2, ofMoving);
  }

  @Override
  default void close() {}
}
