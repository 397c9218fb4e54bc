package org.warpline.internal.numerics;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.kernel.Kernels;

/** Inputs that the numerical tests share. */
public final class Samples {
  private Samples() {}

  public static Shape shape(String text) {
    int[] n = Arrays.stream(text.split("x")).mapToInt(Integer::parseInt).toArray();
    return new Shape(n[0], n[1], n[2]);
  }

  /** White noise between -amplitude and amplitude, the same on every partition. */
  static Field noise(Domain domain, long seed, double amplitude) {
    Shape shape = domain.shape();
    double[] values = new Random(seed).doubles(shape.voxels(), -amplitude, amplitude).toArray();
    return Field.of(domain, (x, y, z) -> values[(z * shape.ny() + y) * shape.nx() + x]);
  }

  /** The phase of the plane wave with modes (1, 2, -3). */
  static double phase(Shape shape, double x, double y, double z) {
    return 2 * Math.PI * (x / shape.nx() + 2 * y / shape.ny() - 3 * z / shape.nz());
  }

  static double largestDifference(Field left, Field right) {
    try (Field difference = left.minus(right)) {
      return Math.max(difference.max(), -difference.min());
    }
  }

  static void onOneRank(Kernels kernels, Consumer<Machine> test) {
    try (Workers workers = new Workers(2)) {
      test.accept(new Machine(new SingleRank(), workers, kernels));
    }
  }

  static void withEachKernel(Consumer<Machine> test) {
    onOneRank(Kernels.best(), test);
    onOneRank(Kernels.plain(), test);
  }
}
