package org.warpline.internal.numerics.interpolation;

import java.util.Arrays;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.kernel.CellPoints;

/** Makes the interpolation plans of one grid, and holds the scratch space that they share. */
public final class Interpolator {
  private static final int POINTS_PER_ITEM = 16_384;

  private final Domain domain;
  private final Ghosts ghosts;
  private final float[][] scratch;

  public Interpolator(Domain domain, Ghosts ghosts) {
    this.domain = domain;
    this.ghosts = ghosts;
    scratch = new float[domain.workers().threads()][];
    Arrays.setAll(scratch, _ -> domain.machine().kernels().newInterpolationScratch());
  }

  /** A plan for the points x + scale * displacement(x), in voxels. All ranks call it. */
  public InterpolationPlan plan(VectorField displacement, double scale) {
    return InterpolationPlan.of(this, displacement, (float) scale);
  }

  Domain domain() {
    return domain;
  }

  Ghosts ghosts() {
    return ghosts;
  }

  void evaluate(float[] padded, CellPoints points, int count, float[] out) {
    domain
        .workers()
        .forEach(
            Math.ceilDiv(count, POINTS_PER_ITEM),
            (worker, item) -> {
              int from = item * POINTS_PER_ITEM;
              int to = from + Math.min(POINTS_PER_ITEM, count - from);
              domain
                  .machine()
                  .kernels()
                  .interpolate(ghosts.cells(), padded, points, from, to, out, scratch[worker]);
            });
  }
}
