package org.warpline.internal.numerics.fourier;

import java.util.List;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Redistribution;
import org.warpline.internal.numerics.field.Window;
import org.warpline.internal.numerics.field.Window.Run;

/** Moves spectra to another grid of the same box: modes that both grids resolve are kept. */
public final class Regridding {
  private final Domain target;
  private final Redistribution modes;

  public Regridding(Domain source, Domain target) {
    this.target = target;
    modes =
        new Redistribution(
            target.machine(),
            Machine.Work.OTHER,
            source.pencils()::modes,
            rank -> window(source.shape(), target.shape(), target.pencils().modes(rank)));
  }

  public Spectrum apply(Spectrum spectrum) {
    Spectrum moved = Spectrum.zero(target);
    modes.run(spectrum.values(), moved.values());
    return moved;
  }

  public VectorSpectrum apply(VectorSpectrum field) {
    return VectorSpectrum.of(axis -> apply(field.get(axis)));
  }

  private static Window window(Shape from, Shape to, Region own) {
    return new Window(
        new Shape(own.nx(), own.ny(), own.nz()),
        shared(from.ny(), to.ny(), 1, own.x0(), own.nx()).subList(0, 1),
        shared(from.nx(), to.nx(), 1, own.y0(), own.ny()),
        shared(from.nz(), to.nz(), 2, own.z0(), own.nz()));
  }

  /** The runs of positive and of negative modes. A Nyquist mode is dropped if lengths differ. */
  private static List<Run> shared(int from, int to, int floatsPerMode, int start, int size) {
    int negative = (Math.min(from, to) - 1) / 2;
    int positive = from == to ? from - negative : negative + 1;
    return List.of(
        clipped(0, 0, positive * floatsPerMode, start, size),
        clipped(
            (from - negative) * floatsPerMode,
            (to - negative) * floatsPerMode,
            negative * floatsPerMode,
            start,
            size));
  }

  private static Run clipped(int source, int target, int length, int start, int size) {
    int first = Math.max(target, start);
    int end = Math.min(target + length, start + size);
    return new Run(source + first - target, first - start, Math.max(0, end - first));
  }
}
