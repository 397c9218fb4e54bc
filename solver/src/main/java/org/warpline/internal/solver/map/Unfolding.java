package org.warpline.internal.solver.map;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.interpolation.InterpolationPlan;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.transform.FoldCriterion;

/**
 * Turns a velocity into maps that do not fold. The flow of a smooth velocity never folds, but its
 * samples on a grid can where it shears or squeezes hard. There the velocity is smoothed, so that
 * both maps change together and stay each other's inverse.
 *
 * @param padding where the velocity first fades to zero; null for periodic maps
 * @param symmetric whether the inverse map must keep the higher floor of the forward one
 */
public record Unfolding(
    Space space, boolean incompressible, @Nullable Padding padding, boolean symmetric) {
  /** More would leave little of the map; a stiffer solve then does better. */
  private static final int ROUNDS = 6;

  private static final double REACH_VOXELS = 1.5;

  /**
   * MapPair without a fold.
   *
   * @param velocity in voxels, as it was faded and smoothed
   * @param detMin the least determinant of the forward map
   * @param rounds how often the velocity was smoothed
   */
  public record Result(VectorField velocity, MapPair maps, double detMin, double detMax, int rounds)
      implements AutoCloseable {
    @Override
    public void close() {
      velocity.close();
      maps.close();
    }
  }

  /** Empty if smoothing does not mend the maps, or the velocity is not finite. */
  public Optional<Result> mapsOf(VectorSpectrum solution) {
    try (VectorField velocity = space.inVoxels(solution)) {
      if (padding != null) {
        padding.fade(velocity);
      }
      for (int round = 0; ; round++) {
        MapPair maps = MapPair.of(space, velocity);
        try (PencilDeterminants forward = PencilDeterminants.of(space, maps.forward());
            PencilDeterminants inverse = PencilDeterminants.of(space, maps.inverse());
            Field inFixed = belowFloor(forward, FoldCriterion.FORWARD.floorOnBox());
            Field inMoving =
                belowFloor(
                    inverse,
                    (symmetric ? FoldCriterion.FORWARD : FoldCriterion.INVERSE).floorOnBox())) {
          double detMin = forward.central().min();
          if (inFixed.mean() + inMoving.mean() == 0) {
            return Optional.of(
                new Result(velocity.shared(), maps, detMin, forward.central().max(), round));
          }
          maps.close();
          if (Double.isNaN(detMin) || round == ROUNDS) {
            return Optional.empty();
          }
          smooth(velocity, inFixed, inMoving, round);
        }
      }
    }
  }

  private Field belowFloor(PencilDeterminants determinants, float floor) {
    Field marks = new Field(space.domain());
    float[] mark = marks.values();

    float[] minimum = determinants.minimum().values();
    space.forEachRange(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            mark[i] = minimum[i] >= floor ? 0 : 1;
          }
        });
    return marks;
  }

  /** Only smoothing everywhere keeps div v = 0. */
  private void smooth(VectorField velocity, Field inFixed, Field inMoving, int round) {
    double sigma = (0.9 + 0.3 * round) * space.meanSpacing();
    try (Field blend =
        incompressible
            ? Field.constant(space.domain(), 1)
            : alongPaths(velocity, inFixed, inMoving)) {
      for (int axis = 0; axis < 3; axis++) {
        try (Field change = space.blurred(velocity.get(axis), sigma)) {
          change.combine(1, -1, velocity.get(axis));
          velocity.get(axis).addProduct(1, blend, change);
        }
      }
    }
  }

  /** Near 1 around the paths that end at a mark in either image, and 0 far from them. */
  private Field alongPaths(VectorField velocity, Field inFixed, Field inMoving) {
    Field blend = Field.constant(space.domain(), 0);
    addPaths(blend, inFixed, velocity, 1);
    addPaths(blend, inMoving, velocity, -1);
    float[] values = blend.values();
    // A lone mark, blurred, peaks at 1.
    float gain = (float) StrictMath.pow(2 * Math.PI * REACH_VOXELS * REACH_VOXELS, 1.5);
    space.forEachRange(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float density = Math.max(0, gain * values[i]);
            values[i] = density / (1 + density);
          }
        });
    return blend;
  }

  private void addPaths(Field blend, Field marks, VectorField velocity, double direction) {
    try (Field near = space.blurred(marks, REACH_VOXELS * space.meanSpacing());
        InterpolationPlan ahead = space.interpolator().plan(velocity, direction / 3)) {
      blend.combine(1, 1, near);
      for (int step = 0; step < 3; step++) {
        ahead.sample(near, near);
        blend.combine(1, 1, near);
      }
    }
  }
}
