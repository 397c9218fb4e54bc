package org.warpline.internal.numerics.interpolation;

import java.util.Arrays;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Meter;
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

  /** Worker 0 is the solver's own thread, which keeps pending messages moving. */
  void evaluate(float[] padded, CellPoints points, int first, int end, float[] out) {
    Machine machine = domain.machine();
    Meter meter = machine.meter(Machine.Work.SCATTER);
    Runnable advance = machine.ranks()::advance;
    boolean overlaps = machine.ranks().traits().overlaps();
    domain
        .workers()
        .forEach(
            Math.ceilDiv(end - first, POINTS_PER_ITEM),
            (worker, item) -> {
              int from = first + item * POINTS_PER_ITEM;
              int to = from + Math.min(POINTS_PER_ITEM, end - from);
              machine
                  .kernels()
                  .interpolate(ghosts.cells(), padded, points, from, to, out, scratch[worker]);
              if (overlaps && worker == 0) {
                meter.timeCommunication(advance);
              }
            });
  }
}
