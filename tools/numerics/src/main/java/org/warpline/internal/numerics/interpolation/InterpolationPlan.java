package org.warpline.internal.numerics.interpolation;

import org.warpline.internal.core.Region;
import org.warpline.internal.numerics.Communicator.Pending;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Meter;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.kernel.CellGrid;
import org.warpline.internal.numerics.kernel.CellPoints;
import org.warpline.internal.numerics.kernel.Kernels;

/**
 * The paper's Algorithm 1: a displaced point for each grid point, located once and then used for
 * many fields.
 */
public final class InterpolationPlan implements AutoCloseable {
  private final Interpolator interpolator;
  private final Domain domain;
  private final Field stencils;
  private final VectorField fractions;
  private final Scatter scatter;

  /** The points from here to {@link #innerEnd} need no ghost layer from another rank. */
  private int innerStart;

  private int innerEnd;

  private InterpolationPlan(Interpolator interpolator) {
    this.interpolator = interpolator;
    domain = interpolator.domain();
    stencils = new Field(domain);
    fractions = VectorField.of(_ -> new Field(interpolator.domain()));
    scatter = new Scatter(interpolator);
  }

  static InterpolationPlan of(Interpolator interpolator, VectorField displacement, float scale) {
    InterpolationPlan plan = new InterpolationPlan(interpolator);
    Machine machine = interpolator.domain().machine();
    machine.count(Machine.Operation.PLANS);
    machine.meter(Machine.Work.SCATTER).time(() -> plan.locate(displacement.values(), scale));
    return plan;
  }

  /** A new field: the values of a field at the points. */
  public Field sample(Field field) {
    Field values = new Field(domain);
    sample(field, values);
    return values;
  }

  public VectorField sample(VectorField field) {
    return VectorField.of(axis -> sample(field.get(axis)));
  }

  /** Writes the values of a field at the points to a target, which may be that field. */
  public void sample(Field field, Field target) {
    Machine machine = domain.machine();
    machine.count(Machine.Operation.INTERPOLATIONS);
    Meter ghostTime = machine.meter(Machine.Work.GHOSTS);
    Meter time = machine.meter(Machine.Work.SCATTER);
    float[] padded = interpolator.ghosts().padded();
    float[] values = target.values();
    Pending[] layers = new Pending[1];
    ghostTime.time(() -> layers[0] = interpolator.ghosts().startPadding(field));
    time.time(() -> interpolator.evaluate(padded, points(), innerStart, innerEnd, values));
    ghostTime.time(layers[0]::finish);
    time.time(
        () -> {
          Pending answers = scatter.startValues(padded, values);
          interpolator.evaluate(padded, points(), 0, innerStart, values);
          interpolator.evaluate(padded, points(), innerEnd, domain.region().voxels(), values);
          answers.finish();
        });
  }

  private void locate(float[][] displacement, float scale) {
    Region own = domain.region();
    Kernels kernels = domain.machine().kernels();
    CellGrid cells = interpolator.ghosts().cells();
    CellPoints points = points();
    boolean[] remoteRows = new boolean[own.nz() * own.ny()];
    domain.forEachRow(
        (y, z, _) ->
            remoteRows[z * own.ny() + y] =
                kernels.locate(cells, y, z, displacement, scale, points));
    scatter.exchangePoints(points, remoteRows, displacement, scale);
    if (domain.ranks().traits().overlaps() && domain.pencils().alongX() == 1) {
      findInnerPoints(cells, points);
    }
  }

  /** The middle quarter of a slab, if none of its 4-plane stencils reaches a ghost plane. */
  private void findInnerPoints(CellGrid cells, CellPoints points) {
    Region own = domain.region();
    int start = 3 * own.nz() / 8 * own.ny() * own.nx();
    int end = 5 * own.nz() / 8 * own.ny() * own.nx();
    int lowest = CellGrid.GHOSTS * cells.planeStep();
    int highest = (CellGrid.GHOSTS + own.nz() - 3) * cells.planeStep() - 1;
    for (int row = start; row < end; row += own.nx()) {
      if (!allWithin(points.stencil(), row, row + own.nx(), lowest, highest)) {
        return;
      }
    }
    innerStart = start;
    innerEnd = end;
  }

  private static boolean allWithin(float[] stencils, int from, int to, int lowest, int highest) {
    int signs = 0;
    for (int i = from; i < to; i++) {
      int stencil = Float.floatToRawIntBits(stencils[i]);
      signs |= (stencil - lowest) | (highest - stencil);
    }
    return signs >= 0;
  }

  private CellPoints points() {
    return new CellPoints(
        stencils.values(), fractions.x().values(), fractions.y().values(), fractions.z().values());
  }

  @Override
  public void close() {
    stencils.close();
    fractions.close();
  }
}
