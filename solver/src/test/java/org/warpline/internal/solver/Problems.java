package org.warpline.internal.solver;

import java.util.Arrays;
import java.util.List;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.numerics.SingleRank;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Pooled;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.grid.PencilFiles;
import org.warpline.internal.solver.grid.Space;

/** Small problems and runs that the solver's tests share. */
final class Problems {
  static final Workers WORKERS = new Workers(2);

  private Problems() {}

  /** A cube with spectral derivatives. */
  static Space cube(int points, int timeSteps) {
    return space(new Shape(points, points, points), timeSteps, Discretisation.Derivatives.SPECTRAL);
  }

  static Space space(Shape shape, int timeSteps, Discretisation.Derivatives derivatives) {
    Machine machine = new Machine(new SingleRank(), WORKERS, Kernels.best());
    return new Space(
        shape,
        PeriodicBox.proportionalTo(1, 1, 1),
        new Discretisation(timeSteps, derivatives),
        machine);
  }

  /** A function of the position in [0, 2 pi)^3. */
  @FunctionalInterface
  interface Smooth {
    double at(double x, double y, double z);
  }

  static Field field(Space space, Smooth function) {
    return Field.of(
        space.domain(),
        (x, y, z) -> function.at(x * space.spacing(0), y * space.spacing(1), z * space.spacing(2)));
  }

  static VectorSpectrum velocity(Space space, Smooth... components) {
    return VectorSpectrum.of(axis -> space.fourier().forward(field(space, components[axis]), 1));
  }

  static double largestDifference(Field left, Field right) {
    Field difference = left.minus(right);
    return Math.max(difference.max(), -difference.min());
  }

  /** A preset with options as they are typed. */
  static SolverSettings settings(Preset preset, String options) {
    List<String> arguments = options.isEmpty() ? List.of() : List.of(options.split(" "));
    return SolverSettings.of(
        OptionValues.parse(arguments, SharedOptions.MAP, SolverOptions.GROUP)
            .with(SharedOptions.PRESET, preset));
  }

  static MemoryStore synthetic(Shape shape, boolean incompressible) {
    MemoryStore store = new MemoryStore(new Scratch());
    SyntheticProblem.write(store, shape, incompressible, WORKERS);
    return store;
  }

  /** Puts one more volume, or another in its place, beside the fixed image. */
  static void put(MemoryStore store, String name, Smooth... channels) {
    VolumeHeader like = store.source(Handover.FIXED).header();
    Space space = space(like.grid().shape(), 1, Discretisation.Derivatives.DIFFERENCES);
    List<Pooled> fields =
        Arrays.stream(channels).<Pooled>map(channel -> field(space, channel)).toList();
    PencilFiles.write(
        store,
        name,
        like.holding(channels.length, "image", ""),
        space.domain().pencils()::points,
        fields);
  }

  /** Solves in place: the store gains the velocity and the maps. */
  static SolverSummary solve(MemoryStore store, SolverSettings settings) {
    return Solver.solve(store, store, settings, new SingleRank(), WORKERS, Progress.SILENT);
  }

  static float[] values(VolumeStore store, String name, int component) {
    try (VolumeSource source = store.source(name)) {
      Region whole = Region.whole(source.grid().shape());
      float[] values = new float[whole.voxels()];
      source.read(component, whole, values);
      return values;
    }
  }

  /** A textured ball, which is zero near the faces of the box. */
  static double ball(double x, double y, double z) {
    double radius =
        Math.sqrt(Math.pow(x - Math.PI, 2) + Math.pow(y - Math.PI, 2) + Math.pow(z - Math.PI, 2));
    double texture = 0.65 + 0.12 * (Math.sin(4 * x) + Math.sin(4 * y) + Math.cos(3 * z));
    return texture / (1 + Math.exp(8 * (radius - 2.1)));
  }

  /** The ball, which a smooth map has bent by up to a third of a unit. */
  static double bentBall(double x, double y, double z) {
    return ball(x + 0.3 * Math.sin(y), y + 0.25 * Math.sin(z + x), z - 0.2 * Math.cos(x));
  }

  static MemoryStore balls(int points) {
    MemoryStore store = synthetic(new Shape(points, points, points), false);
    put(store, Handover.FIXED, Problems::bentBall);
    put(store, Handover.MOVING, Problems::ball);
    return store;
  }
}
