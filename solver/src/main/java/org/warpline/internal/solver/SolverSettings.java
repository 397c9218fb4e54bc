package org.warpline.internal.solver;

import static org.warpline.internal.solver.SolverOptions.BETA;
import static org.warpline.internal.solver.SolverOptions.BETA_FACTORS;
import static org.warpline.internal.solver.SolverOptions.CHANNEL_WEIGHTS;
import static org.warpline.internal.solver.SolverOptions.CONTINUATION;
import static org.warpline.internal.solver.SolverOptions.DERIVATIVES;
import static org.warpline.internal.solver.SolverOptions.DETAIL_LENGTH;
import static org.warpline.internal.solver.SolverOptions.DET_BOUND;
import static org.warpline.internal.solver.SolverOptions.DISTANCE;
import static org.warpline.internal.solver.SolverOptions.DIV_PENALTY;
import static org.warpline.internal.solver.SolverOptions.FORCING;
import static org.warpline.internal.solver.SolverOptions.GRADIENT_TOLERANCE;
import static org.warpline.internal.solver.SolverOptions.INITIAL_VELOCITY;
import static org.warpline.internal.solver.SolverOptions.ITERATIONS;
import static org.warpline.internal.solver.SolverOptions.KRYLOV_ITERATIONS;
import static org.warpline.internal.solver.SolverOptions.LEVELS;
import static org.warpline.internal.solver.SolverOptions.MATCH_INTENSITIES;
import static org.warpline.internal.solver.SolverOptions.NO_INTENSITY_MATCH;
import static org.warpline.internal.solver.SolverOptions.OBJECTIVE_TOLERANCE;
import static org.warpline.internal.solver.SolverOptions.OPTIMISER;
import static org.warpline.internal.solver.SolverOptions.PRECONDITIONER;
import static org.warpline.internal.solver.SolverOptions.REGULARISER;
import static org.warpline.internal.solver.SolverOptions.STRAIN_LIMIT;
import static org.warpline.internal.solver.SolverOptions.TIME_STEPS;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.metrics.PairEvidence.Contrast;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.solver.distance.Comparison;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.multilevel.Schedule;
import org.warpline.internal.solver.objective.Regulariser;
import org.warpline.internal.solver.optimise.Convergence;
import org.warpline.internal.solver.optimise.Method;

/**
 * All that decides the solver's result, besides its images.
 *
 * @param given as the user gave them
 * @param values of every option of the solver, with the preset filled in
 */
public record SolverSettings(OptionValues given, OptionValues values) {
  /** The wave number of a gyrus in a brain, squared. */
  private static final double GYRUS = 16 * 16;

  /** Within one body, what two contrasts show differently outweighs any real deformation. */
  private static final double STIFFER_IN_ONE_BODY = 10;

  /** A preset's settings, with no option given. */
  public static SolverSettings of(Preset preset) {
    return of(OptionValues.NONE.with(SharedOptions.PRESET, preset));
  }

  /** The preset with the given options laid over it. Refuses options that do not go together. */
  public static SolverSettings of(OptionValues given) {
    List<Double> weights = given.get(CHANNEL_WEIGHTS);
    if (!weights.isEmpty() && weights.stream().allMatch(weight -> weight == 0)) {
      throw Failure.badCall("--channel-weights: at least one must be above 0");
    }
    if (given.has(DET_BOUND) && (given.has(BETA) || given.get(CONTINUATION))) {
      throw Failure.badCall("--det-bound chooses beta itself; leave out --beta and --continuation");
    }
    OptionValues preset =
        Presets.values(given.get(SharedOptions.PRESET), given.get(SharedOptions.SAME_SUBJECT));
    if (given.has(REGULARISER)) {
      preset = withOrder(preset, given.get(REGULARISER).order);
    }
    // Only the last level has the final beta; a preset with one level keeps it throughout.
    if (given.has(LEVELS)) {
      List<Double> levels = given.get(LEVELS);
      int power = preset.get(LEVELS).size() == 1 ? 0 : 3;
      preset =
          preset.with(
              BETA_FACTORS,
              levels.stream()
                  .map(level -> StrictMath.pow(level / levels.getLast(), power))
                  .toList());
    }
    OptionValues all = given.over(preset);
    if (given.get(SharedOptions.SAME_SUBJECT)) {
      all = all.with(SolverOptions.SYMMETRIC, true);
    }
    boolean match =
        all.get(MATCH_INTENSITIES)
            && all.get(DISTANCE).description().matchesIntensities()
            && !all.get(NO_INTENSITY_MATCH);
    return new SolverSettings(
        given, all.with(MATCH_INTENSITIES, match).with(ITERATIONS, iterationsOfEachLevel(all)));
  }

  /** With a distance in place of auto, by what stage 1 noted on the moving image. */
  SolverSettings suitedTo(VolumeHeader moving) {
    if (values.get(DISTANCE) != DistanceKind.AUTO) {
      return this;
    }
    String contrast = moving.attributes().getOrDefault(Handover.CONTRAST, Contrast.ALIKE.name());
    boolean alike = contrast.equals(Contrast.ALIKE.name());
    OptionValues chosen = given.with(DISTANCE, alike ? DistanceKind.SSD : DistanceKind.MIND);
    boolean stiffer =
        contrast.equals(Contrast.UNLIKE_OF_ONE_BODY.name())
            && !given.has(BETA)
            && !given.has(DET_BOUND);
    return of(stiffer ? chosen.with(BETA, STIFFER_IN_ONE_BODY * values.get(BETA)) : chosen);
  }

  SolverSettings withBeta(double beta) {
    return new SolverSettings(given, values.with(BETA, beta));
  }

  public Comparison comparison() {
    return new Comparison(
        values.get(DISTANCE),
        values.get(CHANNEL_WEIGHTS),
        values.get(MATCH_INTENSITIES),
        values.get(SolverOptions.SYMMETRIC));
  }

  public Regulariser regulariser() {
    return new Regulariser(
        values.get(REGULARISER).order,
        values.get(DETAIL_LENGTH),
        values.get(BETA),
        values.get(DIV_PENALTY),
        values.get(SharedOptions.INCOMPRESSIBLE),
        values.get(STRAIN_LIMIT));
  }

  public Discretisation discretisation() {
    return new Discretisation(values.get(TIME_STEPS), values.get(DERIVATIVES));
  }

  public Method method() {
    return new Method(
        values.get(OPTIMISER),
        values.get(PRECONDITIONER),
        values.get(FORCING),
        values.get(KRYLOV_ITERATIONS));
  }

  public Convergence convergence() {
    return new Convergence(values.get(GRADIENT_TOLERANCE), values.get(OBJECTIVE_TOLERANCE));
  }

  public Schedule schedule() {
    List<Schedule.Level> levels = new ArrayList<>();
    for (int i = 0; i < values.get(LEVELS).size(); i++) {
      levels.add(
          new Schedule.Level(
              values.get(LEVELS).get(i),
              values.get(BETA_FACTORS).get(i),
              values.get(ITERATIONS).get(i)));
    }
    return new Schedule(List.copyOf(levels), values.get(CONTINUATION), values.get(DET_BOUND));
  }

  /** A velocity to start from, in place of zero. */
  public @Nullable Path initialVelocity() {
    return values.find(INITIAL_VELOCITY).orElse(null);
  }

  /** The settings by the names of their options, for metrics.json and checkpoints. */
  public JsonObject describe() {
    return values.describe(SharedOptions.MAP, SolverOptions.GROUP);
  }

  /** What a checkpoint stands for where it is older than an option. */
  public static JsonObject fallbacks() {
    return new SolverSettings(OptionValues.NONE, OptionValues.NONE).describe();
  }

  /**
   * Another order keeps the preset's stiffness at the scale of a gyrus, and each level's at its
   * own.
   */
  private static OptionValues withOrder(OptionValues preset, int order) {
    int extraOrders = order - preset.get(REGULARISER).order;
    double detail = preset.get(DETAIL_LENGTH);
    List<Double> factors = new ArrayList<>(preset.get(BETA_FACTORS));
    for (int i = 0; i < factors.size(); i++) {
      factors.set(i, factors.get(i) * StrictMath.pow(preset.get(LEVELS).get(i), 2 * extraOrders));
    }
    return preset
        .with(
            BETA,
            preset.get(BETA) * (1 + GYRUS * detail * detail) * StrictMath.pow(GYRUS, -extraOrders))
        .with(DETAIL_LENGTH, 0.0)
        .with(BETA_FACTORS, factors);
  }

  private static List<Integer> iterationsOfEachLevel(OptionValues values) {
    List<Integer> iterations = values.get(ITERATIONS);
    int levels = values.get(LEVELS).size();
    if (iterations.size() > 1 && iterations.size() != levels) {
      throw Failure.badCall(
          "--iterations has " + iterations.size() + " values for " + levels + " level(s)");
    }
    return iterations.size() == levels
        ? iterations
        : Collections.nCopies(levels, iterations.getFirst());
  }
}
