package org.warpline.internal.phantom;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Rotations;

/**
 * How one scan departs from the reference: pose, shape, shading and noise.
 *
 * @param pose from the scanner's world to the upright head
 * @param noise standard deviation, as a fraction of the brightness of white matter
 */
record Individual(
    Affine pose,
    List<Shear> shears,
    List<Wave> shading,
    double ventricleScale,
    double noise,
    long noiseSeed) {
  static final Individual REFERENCE =
      new Individual(Affine.IDENTITY, List.of(), List.of(), 1, 0, 0);

  private static final double ROTATION_RADIANS = Math.toRadians(7);
  private static final double SHIFT_MM = 3;
  private static final double SHADING_PER_WAVE = 0.04;

  /** A push along a wave's crests. It keeps every volume, so chains of them never fold. */
  record Shear(Wave wave, double xMm, double yMm, double zMm) {}

  static Individual random(long seed) {
    // Random's first numbers are alike for neighbouring seeds.
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    List<Shear> shears = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      double wavelengthMm = 55 + 8 * i;
      Wave wave = Wave.random(random, wavelengthMm);
      double[] push = wave.across(random, 0.011 * wavelengthMm);
      shears.add(new Shear(wave, push[0], push[1], push[2]));
    }
    List<Wave> shading = shading(random);
    double[] shift = Wave.vector(random, SHIFT_MM);
    double[] stretch = Wave.vector(random, 0.012);
    Affine pose =
        Affine.scaling(1 + stretch[0], 1 + stretch[1], 1 + stretch[2])
            .after(Rotations.about(Wave.vector(random, ROTATION_RADIANS * random.nextDouble())))
            .after(Affine.translation(shift[0], shift[1], shift[2]));
    double ventricleScale = 0.92 + 0.16 * random.nextDouble();
    return new Individual(pose, shears, shading, ventricleScale, 0.015, random.nextLong());
  }

  /** The same head on another day: lying otherwise, with other shading and noise. */
  Individual again(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    double[] shift = Wave.vector(random, SHIFT_MM);
    Affine moved =
        pose.after(Rotations.about(Wave.vector(random, ROTATION_RADIANS * random.nextDouble())))
            .after(Affine.translation(shift[0], shift[1], shift[2]));
    return new Individual(moved, shears, shading(random), ventricleScale, noise, random.nextLong());
  }

  private static List<Wave> shading(Random random) {
    return List.of(Wave.random(random, 300), Wave.random(random, 420));
  }

  /** The point of the reference that matches a point of this scan. */
  double[] toReference(double x, double y, double z) {
    double[] point = pose.apply(x, y, z);
    for (Shear shear : shears) {
      double height = Math.sin(shear.wave.phase(point[0], point[1], point[2]));
      point[0] += height * shear.xMm;
      point[1] += height * shear.yMm;
      point[2] += height * shear.zMm;
    }
    return point;
  }

  double gain(double x, double y, double z) {
    double gain = 1;
    for (Wave wave : shading) {
      gain += SHADING_PER_WAVE * Math.sin(wave.phase(x, y, z));
    }
    return gain;
  }
}
