package org.warpline.internal.solver;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.interpolation.InterpolationPlan;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.solver.checkpoint.Checkpointing;
import org.warpline.internal.solver.checkpoint.Checkpoints;
import org.warpline.internal.solver.checkpoint.Digest;
import org.warpline.internal.solver.grid.PencilFiles;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.map.Padding;
import org.warpline.internal.solver.map.Unfolding;
import org.warpline.internal.solver.multilevel.ImagePair;
import org.warpline.internal.solver.multilevel.Multilevel;

/** Registers two periodic arrays. Every rank of a job calls it, with the same arguments. */
public final class Solver {
  private static final double FRACTION_FOR_VELOCITY = 0.9;

  private final VolumeStore inputs;
  private final SolverSettings settings;
  private final Machine machine;
  private final Progress progress;
  private final VolumeHeader header;
  private final Space space;

  private Solver(VolumeStore inputs, SolverSettings asked, Machine machine, Progress progress) {
    this.inputs = inputs;
    try (VolumeSource moving = inputs.source(Handover.MOVING)) {
      settings = asked.suitedTo(moving.header());
    }
    this.machine = machine;
    this.progress = progress;
    try (VolumeSource fixed = inputs.source(Handover.FIXED)) {
      header = fixed.header();
    }
    Grid grid = header.grid();
    Shape shape = grid.shape();
    int masks =
        (int) Stream.of(Handover.FIXED_MASK, Handover.MOVING_MASK).filter(inputs::contains).count();
    settings.comparison().requireChannels(header.components());
    new MemoryEstimate(shape, header.components(), masks, settings).require(machine.ranks());
    space = new Space(shape, boxOf(grid), settings.discretisation(), machine);
  }

  /** Solves without checkpoints. */
  public static SolverSummary solve(
      VolumeStore inputs,
      VolumeStore outputs,
      SolverSettings settings,
      Communicator ranks,
      Workers workers,
      Progress progress) {
    return solve(inputs, outputs, settings, ranks, workers, progress, Checkpointing.NONE);
  }

  /**
   * Reads the images and masks that {@link Handover} names, which share one grid, and writes the
   * velocity and both maps.
   */
  public static SolverSummary solve(
      VolumeStore inputs,
      VolumeStore outputs,
      SolverSettings settings,
      Communicator ranks,
      Workers workers,
      Progress progress,
      Checkpointing checkpointing) {
    Machine machine = new Machine(ranks, workers, Kernels.best());
    return new Solver(inputs, settings, machine, progress).solve(outputs, checkpointing);
  }

  static PeriodicBox boxOf(Grid grid) {
    Shape shape = grid.shape();
    return PeriodicBox.proportionalTo(
        shape.nx() * grid.spacingMm(0),
        shape.ny() * grid.spacingMm(1),
        shape.nz() * grid.spacingMm(2));
  }

  private SolverSummary solve(VolumeStore outputs, Checkpointing checkpointing) {
    ImagePair images = ImagePair.read(inputs, space);
    long start = System.nanoTime();
    double communicatedBefore = machine.ranks().seconds();
    double before = images.mismatch(null, settings.comparison());
    if (Double.isNaN(before)) {
      throw Failure.badCall(
          "the images hold NaN or infinite values; warpline-preprocess removes them");
    }
    Path stored = settings.initialVelocity();
    List<Field> initial =
        stored == null ? List.of() : InitialVelocity.read(stored, header.grid(), space.domain());
    Checkpoints checkpoints =
        new Checkpoints(
            checkpointing,
            () -> identity(images, initial),
            SolverSettings.fallbacks(),
            Duration.ofSeconds(settings.values().get(SolverOptions.CHECKPOINT_INTERVAL)),
            machine.ranks(),
            progress);
    boolean incompressible = settings.regulariser().incompressible();
    Optional<Padding> padding = incompressible ? Optional.empty() : Padding.of(header);
    Unfolding unfolding =
        new Unfolding(
            space, incompressible, padding.orElse(null), settings.comparison().symmetric());
    images.inpaint();
    Multilevel levels =
        new Multilevel(
            unfolding, images, settings, checkpoints, progress.part(0, FRACTION_FOR_VELOCITY));
    VectorSpectrum solution = levels.run(consumeSpectrum(initial));
    long solved = System.nanoTime();

    progress.update(FRACTION_FOR_VELOCITY, "building the maps");
    Deliverable found =
        Deliverable.ofConsuming(
            solution,
            levels.journal(),
            unfolding,
            beta ->
                new Multilevel(
                    unfolding,
                    images,
                    settings.withBeta(beta),
                    checkpoints.withoutFiles(),
                    progress.part(FRACTION_FOR_VELOCITY, FRACTION_FOR_VELOCITY)),
            progress);
    Unfolding.Result result = found.maps();
    double after;
    try (InterpolationPlan map = space.interpolator().plan(result.maps().forward(), 1)) {
      after = images.mismatch(map, settings.comparison());
    }
    SolveSummary.Seconds seconds =
        new SolveSummary.Seconds(
            (solved - start) * 1e-9,
            (System.nanoTime() - solved) * 1e-9,
            machine.ranks().seconds() - communicatedBefore);

    String boundary = padding.isPresent() ? Handover.BOUNDARY_ZERO : Handover.BOUNDARY_PERIODIC;
    VolumeHeader like = header.with(Handover.BOUNDARY, boundary);
    write(outputs, Handover.VELOCITY, like, result.velocity());
    write(outputs, Handover.MAP, like, result.maps().forward());
    write(outputs, Handover.INVERSE_MAP, like, result.maps().inverse());
    double ratio = before > 0 ? after / before : 0;
    return new SolveSummary(
            found, settings.comparison().distance(), checkpoints.resumed(), ratio, seconds)
        .gather(space.domain());
  }

  private static void write(VolumeStore store, String name, VolumeHeader like, VectorField field) {
    PencilFiles.write(store, name, like.holding(3, name, "voxel"), field);
  }

  private @Nullable VectorSpectrum consumeSpectrum(List<Field> components) {
    if (components.isEmpty()) {
      return null;
    }
    try (VectorField velocity = VectorField.of(components::get)) {
      VectorSpectrum spectrum = space.fromVoxels(velocity);
      settings.regulariser().project(space.waves(), spectrum);
      return spectrum;
    }
  }

  private JsonObject identity(ImagePair images, List<Field> initial) {
    Map<String, Path> files = settings.values().files(SolverOptions.GROUP);
    // Format 1 has it in the digest of the inputs.
    files.remove(SolverOptions.INITIAL_VELOCITY.key());
    Map<String, String> checksums = new LinkedHashMap<>();
    files.forEach((key, file) -> checksums.put(key, Provenance.sha256(file)));
    List<Field> fields = new ArrayList<>(images.fields());
    fields.addAll(initial);
    return settings
        .describe()
        .with(JsonObject.of(checksums))
        .with("inputs", Digest.of(fields))
        .with("channels", header.components())
        .with(
            "masks",
            List.of(inputs.contains(Handover.FIXED_MASK), inputs.contains(Handover.MOVING_MASK)))
        .with("grid", header.grid().shape().toString())
        .with("spacing", IntStream.range(0, 3).mapToObj(space::spacing).toList());
  }
}
