package org.warpline.internal.numerics.interpolation;

import org.warpline.internal.core.Region;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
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
    float[][] padded = new float[1][];
    machine
        .meter(Machine.Work.GHOSTS)
        .time(() -> padded[0] = interpolator.ghosts().padForInterpolation(field));
    machine
        .meter(Machine.Work.SCATTER)
        .time(
            () -> {
              interpolator.evaluate(padded[0], points(), domain.region().voxels(), target.values());
              scatter.exchangeValues(padded[0], target.values());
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
