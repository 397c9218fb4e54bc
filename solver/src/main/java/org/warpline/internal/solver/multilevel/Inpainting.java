package org.warpline.internal.solver.multilevel;

import java.util.List;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.grid.Stencils;

/**
 * Replaces what a mask hides by a smooth continuation of what it shows. A weight of zero alone
 * would not do: blurs, windows, gradients and the transport all reach across the mask's edge.
 */
final class Inpainting {
  /** The near blur continues the rim, the far one fills the middle, and the mean does the rest. */
  private static final double NEAR_VOXELS = 1.5;

  private static final double FAR_VOXELS = 5;
  private static final double FAR_WEIGHT = 1e-2;
  private static final double MEAN_WEIGHT = 1e-3;

  /** A voxel that weighs this much less than a neighbour is replaced whole. */
  private static final float EDGE_FRACTION = 0.2f;

  private static final float NEGLIGIBLE_WEIGHT = 0.01f;

  private Inpainting() {}

  /** In place. */
  static void fill(Space space, List<Field> channels, Field mask) {
    try (Field visible = visible(space, mask)) {
      channels.forEach(channel -> channel.multiplyBy(visible));
      complete(space, channels, visible);
    }
  }

  /**
   * Adds the missing part to channels that hold only their visible part, by normalised convolution.
   */
  static void complete(Space space, List<Field> channels, Field visible) {
    try (Field norm = spread(space, visible)) {
      for (Field channel : channels) {
        try (Field spread = spread(space, channel)) {
          float[] values = channel.values();
          float[] seen = visible.values();
          float[] sums = spread.values();
          float[] weights = norm.values();
          space.forEachRange(
              (from, to) -> {
                for (int i = from; i < to; i++) {
                  values[i] += (1 - seen[i]) * sums[i] / Math.max(weights[i], 1e-9f);
                }
              });
        }
      }
    }
  }

  /**
   * How much of each voxel stays. One that weighs less than a neighbour lies on the edge and holds
   * some of what is hidden. An evenly lower weight hides nothing.
   */
  static Field visible(Space space, Field mask) {
    Field visible = new Stencils(space).dilated(mask);
    float[] values = visible.values();
    float[] weights = mask.values();
    space.forEachRange(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float ratio = weights[i] / Math.max(values[i], NEGLIGIBLE_WEIGHT);
            values[i] = Math.max(0, 1 - (1 - ratio) / EDGE_FRACTION);
          }
        });
    return visible;
  }

  private static Field spread(Space space, Field field) {
    Field sum = Field.constant(space.domain(), (float) (MEAN_WEIGHT * field.mean()));
    try (Field near = space.blurredByVoxels(field, NEAR_VOXELS);
        Field far = space.blurredByVoxels(field, FAR_VOXELS)) {
      sum.combine(1, 1, near);
      sum.combine(1, FAR_WEIGHT, far);
    }
    return sum;
  }
}
