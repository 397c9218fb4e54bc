package org.warpline.internal.numerics.fourier;

import static org.warpline.internal.numerics.kernel.Kernels.LANES;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.warpline.internal.core.Region;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.field.Differentiator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Machine.Operation;
import org.warpline.internal.numerics.field.Redistribution;

/** Exact derivatives of the trigonometric interpolant, by 1D transforms along one axis. */
public final class SpectralDerivatives implements Differentiator {
  private static final Operation[] COUNTERS = {
    Operation.DERIVATIVES_X, Operation.DERIVATIVES_Y, Operation.DERIVATIVES_Z
  };

  private final Domain domain;
  private final Tile[] tiles;
  private final RealLines[] lines = new RealLines[3];
  private final Redistribution gatherX;
  private final Redistribution scatterX;
  private final Redistribution gatherZ;
  private final Redistribution scatterZ;

  public SpectralDerivatives(Domain domain) {
    this.domain = domain;
    Machine machine = domain.machine();
    Pencils pencils = domain.pencils();
    tiles = Fourier.tilesFor(domain);
    Arrays.setAll(lines, axis -> new RealLines(machine.kernels(), domain.shape().along(axis)));
    gatherX = Redistribution.transpose(machine, pencils::points, pencils::linesAlongX);
    scatterX = Redistribution.transpose(machine, pencils::linesAlongX, pencils::points);
    gatherZ = Redistribution.transpose(machine, pencils::points, pencils::linesAlongZ);
    scatterZ = Redistribution.transpose(machine, pencils::linesAlongZ, pencils::points);
  }

  @Override
  public Field derivative(Field field, int axis) {
    Field derivative = new Field(domain);
    domain.machine().count(COUNTERS[axis]);
    domain
        .machine()
        .meter(Machine.Work.FFT)
        .time(() -> differentiate(field.values(), axis, derivative.values()));
    return derivative;
  }

  private void differentiate(float[] from, int axis, float[] to) {
    if (axis == 1) {
      Region own = domain.region();
      sideBySide(lines[1], from, to, own.nz(), own.nx(), own.ny(), own.nx() * own.ny(), own.nx());
    } else if (axis == 0 && domain.pencils().alongX() == 1) {
      alongX(from, to);
    } else if (axis == 0) {
      transposed(gatherX, this::alongX, scatterX, from, to);
    } else if (domain.pencils().alongZ() == 1) {
      alongZ(from, to);
    } else {
      transposed(gatherZ, this::alongZ, scatterZ, from, to);
    }
  }

  private void transposed(
      Redistribution gather,
      BiConsumer<float[], float[]> pass,
      Redistribution scatter,
      float[] from,
      float[] to) {
    float[] whole = domain.borrow();
    gather.run(from, whole);
    pass.accept(whole, whole);
    scatter.run(whole, to);
    domain.giveBack(whole);
  }

  private void alongX(float[] from, float[] to) {
    Region own = domain.pencils().linesAlongX(domain.ranks().rank());
    domain
        .workers()
        .forEach(
            own.nz(),
            (worker, z) -> {
              for (int y = 0; y < own.ny(); y += LANES) {
                int at = (z * own.ny() + y) * own.nx();
                int count = Math.min(LANES, own.ny() - y);
                tiles[worker].loadAcross(from, at, own.nx(), count);
                lines[0].differentiate(tiles[worker]);
                tiles[worker].storeAcross(to, at, own.nx(), count);
              }
            });
  }

  private void alongZ(float[] from, float[] to) {
    Region own = domain.pencils().linesAlongZ(domain.ranks().rank());
    sideBySide(lines[2], from, to, own.ny(), own.nx(), own.nz(), own.nx(), own.nx() * own.ny());
  }

  /** Sheets of {@code width} lines each, with {@code step} between the points of a line. */
  private void sideBySide(
      RealLines transform,
      float[] from,
      float[] to,
      int sheets,
      int width,
      int points,
      int sheetStep,
      int step) {
    domain
        .workers()
        .forEach(
            sheets,
            (worker, sheet) -> {
              for (int x = 0; x < width; x += LANES) {
                int count = Math.min(LANES, width - x);
                tiles[worker].load(from, sheet * sheetStep + x, step, points, count);
                transform.differentiate(tiles[worker]);
                tiles[worker].store(to, sheet * sheetStep + x, step, points, count);
              }
            });
  }
}
