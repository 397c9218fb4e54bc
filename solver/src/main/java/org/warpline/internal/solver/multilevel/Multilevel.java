package org.warpline.internal.solver.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.fourier.Regridding;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.SolverSettings;
import org.warpline.internal.solver.checkpoint.Checkpoints;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.map.Unfolding;
import org.warpline.internal.solver.multilevel.Schedule.Subproblem;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.objective.Regulariser;
import org.warpline.internal.solver.optimise.Convergence;
import org.warpline.internal.solver.optimise.Descent;
import org.warpline.internal.solver.optimise.Journal;
import org.warpline.internal.solver.optimise.Optimiser;

/** Takes a velocity through the subproblems of a schedule, and keeps checkpoints on the way. */
public final class Multilevel {
  private final Unfolding unfolding;
  private final Space finest;
  private final ImagePair images;
  private final SolverSettings settings;
  private final Checkpoints checkpoints;
  private final Progress progress;
  private final Journal journal;

  /** On the finest grid, where the subproblem under way began. Null if it is zero or not needed. */
  private @Nullable VectorSpectrum start;

  private Space level;

  public Multilevel(
      Unfolding unfolding,
      ImagePair images,
      SolverSettings settings,
      Checkpoints checkpoints,
      Progress progress) {
    this.unfolding = unfolding;
    finest = unfolding.space();
    this.images = images;
    this.settings = settings;
    this.checkpoints = checkpoints;
    this.progress = progress;
    journal = checkpoints.journal();
    level = finest;
  }

  public Journal journal() {
    return journal;
  }

  /** The final velocity. Takes over the initial one, which is null for zero. */
  public VectorSpectrum run(@Nullable VectorSpectrum initial) {
    start = initial;
    if (checkpoints.resumed()) {
      forgetStart();
      start = checkpoints.start(finest.domain());
    }
    Optional<Subproblem> subproblem = next();
    while (subproblem.isPresent()) {
      run(subproblem.get());
      subproblem = next();
      checkpoints.save(journal, start, List.of());
    }
    if (start == null || !journal.kept.contains(true)) {
      throw Failure.noUsableMap("no beta keeps the Jacobian within --det-bound. Lower the bound.");
    }
    return start;
  }

  private Optional<Subproblem> next() {
    return settings.schedule().next(settings.regulariser().beta(), journal.kept);
  }

  private void run(Subproblem subproblem) {
    Shape shape = subproblem.level().shape(finest.domain().shape());
    if (!shape.equals(level.domain().shape())) {
      level = shape.equals(finest.domain().shape()) ? finest : finest.withShape(shape);
    }
    VectorSpectrum reached;
    Convergence.Reason reason;
    try (ImagePair onLevel = imagesOnLevel()) {
      Regulariser regulariser = settings.regulariser().withBeta(subproblem.beta());
      try (Objective objective =
              new Objective(
                  level,
                  settings.comparison().symmetric()
                      ? halfway().channels(onLevel)
                      : onLevel.channels(settings.comparison()),
                  regulariser,
                  settings.method().curvature());
          Descent descent =
              new Descent(
                  objective,
                  settings.method(),
                  settings.convergence(),
                  journal,
                  firstState(subproblem))) {
        reason =
            descent.run(
                subproblem.level().iterations(),
                (iteration, velocity, optimiser) ->
                    observe(subproblem, iteration, velocity, optimiser));
        reached = descent.result();
      }
    }
    conclude(subproblem, reached, reason);
  }

  private HalfwayImages halfway() {
    return new HalfwayImages(images, start, settings.comparison());
  }

  private ImagePair imagesOnLevel() {
    if (settings.comparison().symmetric()) {
      return halfway().on(level);
    }
    ImagePair aligned = images.aligned(start, settings.comparison());
    if (isFinest()) {
      return aligned;
    }
    try (aligned;
        Field mask = images.jointMaskOnMoving(start)) {
      return aligned.coarsened(level, aligned.fixedMask(), mask);
    }
  }

  private List<VectorSpectrum> firstState(Subproblem subproblem) {
    List<VectorSpectrum> state = checkpoints.takeUnfinished(level.domain());
    if (state.isEmpty()) {
      state =
          List.of(
              start == null
                  ? VectorSpectrum.zero(level.domain())
                  : new Regridding(finest.domain(), level.domain()).apply(start));
    }
    if (!subproblem.trial() && !images.followVelocity(settings.comparison())) {
      forgetStart();
    }
    return state;
  }

  private void observe(
      Subproblem subproblem, int iteration, VectorSpectrum velocity, Optimiser optimiser) {
    Schedule schedule = settings.schedule();
    double before = schedule.fractionOfWork(settings.regulariser().beta(), journal.kept.size());
    double after = schedule.fractionOfWork(settings.regulariser().beta(), journal.kept.size() + 1);
    double fraction = (double) iteration / Math.max(1, subproblem.level().iterations());
    progress.update(
        before + fraction * (after - before),
        String.format(
            Locale.ROOT,
            "solving on %s, beta %.1e, step %d",
            level.domain().shape(),
            subproblem.beta(),
            iteration));
    boolean stop = checkpoints.stopRequested();
    // The checkpoint between levels stands for iteration 0.
    if (stop || (iteration > 0 && checkpoints.isDue())) {
      List<VectorSpectrum> state = new ArrayList<>(List.of(velocity));
      state.addAll(optimiser.memory());
      checkpoints.save(journal, start, state);
    }
    if (stop) {
      throw checkpoints.stopped();
    }
  }

  private void conclude(Subproblem subproblem, VectorSpectrum reached, Convergence.Reason reason) {
    VectorSpectrum velocity = reached;
    if (!isFinest()) {
      velocity = new Regridding(level.domain(), finest.domain()).apply(reached);
      reached.close();
    }
    boolean keep = !subproblem.trial() || withinBounds(velocity);
    if (keep) {
      forgetStart();
      start = velocity;
      journal.beta = subproblem.beta();
      journal.reason = reason;
    } else {
      velocity.close();
    }
    journal.kept.add(keep);
    journal.values.clear();
  }

  /** Of the map as it would be written: fading and smoothing change its determinant. */
  private boolean withinBounds(VectorSpectrum velocity) {
    double bound = settings.schedule().detBound();
    try (Unfolding.Result maps = unfolding.mapsOf(velocity).orElse(null)) {
      return maps != null && maps.detMin() >= bound && maps.detMax() <= 1 / bound;
    }
  }

  private boolean isFinest() {
    return level.domain().shape().equals(finest.domain().shape());
  }

  private void forgetStart() {
    if (start != null) {
      start.close();
      start = null;
    }
  }
}
