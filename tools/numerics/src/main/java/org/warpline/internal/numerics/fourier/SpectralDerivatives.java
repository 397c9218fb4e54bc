package org.warpline.internal.numerics.fourier;

import static org.warpline.internal.numerics.kernel.Kernels.LANES;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Region;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.field.Differentiator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Machine.Operation;
import org.warpline.internal.numerics.field.Transpose;
import org.warpline.internal.numerics.field.Transpose.Cut;

/** Exact derivatives of the trigonometric interpolant, by 1D transforms along one axis. */
public final class SpectralDerivatives implements Differentiator {
  private static final Operation[] COUNTERS = {
    Operation.DERIVATIVES_X, Operation.DERIVATIVES_Y, Operation.DERIVATIVES_Z
  };

  private final Domain domain;
  private final Tile[] tiles;
  private final RealLines[] lines = new RealLines[3];
  private final @Nullable Transpose inRow;
  private final @Nullable Transpose inColumn;

  public SpectralDerivatives(Domain domain) {
    this.domain = domain;
    Machine machine = domain.machine();
    Pencils pencils = domain.pencils();
    tiles = Fourier.tilesFor(domain);
    Arrays.setAll(lines, axis -> new RealLines(machine.kernels(), domain.shape().along(axis)));
    inRow =
        pencils.alongX() == 1
            ? null
            : new Transpose(
                machine, pencils.alongX(), pencils::points, pencils::linesAlongX, Cut.ALONG_Z);
    inColumn =
        pencils.alongZ() == 1
            ? null
            : new Transpose(
                machine, pencils.alongZ(), pencils::points, pencils::linesAlongZ, Cut.ALONG_Y);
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
    Region own = domain.region();
    if (axis == 1) {
      sideBySide(lines[1], from, to, own.nz(), own.nx(), own.ny(), own.nx() * own.ny(), own.nx());
    } else if (axis == 0 && inRow != null) {
      inRow.apply(from, (values, chunk) -> alongX(values, values, chunk), to);
    } else if (axis == 0) {
      alongX(from, to, own);
    } else if (inColumn != null) {
      inColumn.apply(from, (values, chunk) -> alongZ(values, values, chunk), to);
    } else {
      alongZ(from, to, own);
    }
  }

  private void alongX(float[] from, float[] to, Region own) {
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

  private void alongZ(float[] from, float[] to, Region own) {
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
