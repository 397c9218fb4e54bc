package org.warpline.internal.solver.distance;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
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
   * @param mutual makes its form for two images that both move
   */
  record Description(
      String help,
      String methods,
      boolean matchesIntensities,
      Memory memory,
      Factory factory,
      MutualDistance.Factory mutual) {
    Description calledOtherwise(String newHelp, String newMethods) {
      return new Description(newHelp, newMethods, matchesIntensities, memory, factory, mutual);
    }
  }

  /**
   * Counts of fields.
   *
   * @param perChannel what it holds for each channel
   * @param forGradient what it adds to the peak while it works on one channel
   * @param forHessian the same, where Hessian products are asked for
   */
  record Memory(int perChannel, int forGradient, int forHessian) {}

  /** Makes the distance of one channel. */
  @FunctionalInterface
  interface Factory {
    Distance between(Space space, Field fixed, Field moving, Weight weight);
  }

  /**
   * The distance of one image, with its derivatives.
   *
   * @param negativeGradient makes a new field, l(1), while the image is still open
   * @param negativeHessianInPlace turns m~(1) into l~(1), to Gauss-Newton order
   * @param held the fields that these two need, which close with it
   */
  record Match(
      double value,
      Supplier<Field> negativeGradient,
      Consumer<Field> negativeHessianInPlace,
      List<Field> held)
      implements AutoCloseable {
    @Override
    public void close() {
      held.forEach(Field::close);
    }
  }

  Match match(Field warped);

  @Override
  default void close() {}
}
