package org.warpline.internal.solver;

import static org.warpline.internal.core.option.Option.Trait.INTERNAL;
import static org.warpline.internal.core.option.Option.Trait.NOT_IN_PIPELINE;
import static org.warpline.internal.core.option.Option.Trait.UNRECORDED;
import static org.warpline.internal.core.option.ValueType.choice;
import static org.warpline.internal.core.option.ValueType.file;
import static org.warpline.internal.core.option.ValueType.integer;
import static org.warpline.internal.core.option.ValueType.number;
import static org.warpline.internal.core.option.ValueType.path;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.optimise.Method;
import org.warpline.internal.solver.optimise.Preconditioner;

/** The options of stage 2. Each one that is given replaces that part of the preset. */
public final class SolverOptions {
  private static final int MAX_ITERATIONS = 100_000;

  public static final OptionGroup GROUP = new OptionGroup("Solver");

  static final Option<DistanceKind> DISTANCE =
      GROUP.add(
          "distance",
          choice(DistanceKind.values()),
          "How images are compared. "
              + distances()
              + " Default: auto, or ssd with the preset paper.");
  static final Option<List<Double>> CHANNEL_WEIGHTS =
      GROUP.add(
          Option.of(
                  "channel-weights",
                  number("W", 0, 1e6).list(),
                  "The relative weight of each channel, such as 2,1. Default: equal.")
              .orElse(List.of()));
  static final Option<Boolean> NO_INTENSITY_MATCH =
      GROUP.add(
          Option.flag(
              "no-intensity-match",
              "With ssd, fit no intensity curve and no bias field.",
              UNRECORDED));
  static final Option<Boolean> SYMMETRIC =
      GROUP.add(
          Option.flag(
              "symmetric",
              "Carry both images halfway and compare them there, as --same-subject does."));
  static final Option<Boolean> MATCH_INTENSITIES =
      GROUP.add(
          Option.flag("match-intensities", "Fit an intensity curve and a bias field.", INTERNAL));

  static final Option<Double> BETA =
      GROUP.add(
          "beta",
          number("B", 1e-15, 1e6),
          "The weight of smoothness: larger is stiffer. Default: the preset's.");
  static final Option<Seminorm> REGULARISER =
      GROUP.add(
          "regulariser",
          choice(Seminorm.values()),
          "Penalise first, second or third derivatives of the velocity.");
  static final Option<Double> DETAIL_LENGTH =
      GROUP.add("detail-length", number("L", 0, 1), "Finer detail costs one order more.", INTERNAL);
  static final Option<Double> DIV_PENALTY =
      GROUP.add(
          "div-penalty",
          number("W", 0, 1e6),
          "The extra weight of volume change, in multiples of beta; 0 for none.");
  static final Option<Double> STRAIN_LIMIT =
      GROUP.add(
          "strain-limit",
          number("S", 0, 1e3),
          "Stiffen the velocity where the norm of its gradient exceeds this; 0 for nowhere.");
  static final Option<Boolean> CONTINUATION =
      GROUP.add(Option.flag("continuation", "Bring beta down from 1 in tenths."));
  static final Option<Double> DET_BOUND =
      GROUP.add(
          Option.of(
                  "det-bound",
                  number("D", 0.1, 0.99),
                  "Search for the smallest beta that keeps the Jacobian between this and its reciprocal.")
              .orElse(0.0));

  static final Option<Method.Kind> OPTIMISER =
      GROUP.add("optimiser", choice(Method.Kind.values()), "The method of descent.");
  static final Option<Preconditioner.Kind> PRECONDITIONER =
      GROUP.add(
          "preconditioner",
          choice(Preconditioner.Kind.values()),
          "As published, or shifted to hold up at small beta.");
  static final Option<Method.Forcing> FORCING =
      GROUP.add(
          "forcing", choice(Method.Forcing.values()), "How exactly Newton steps are solved for.");
  static final Option<Integer> KRYLOV_ITERATIONS =
      GROUP.add(
          "krylov-iterations",
          integer("N", 1, MAX_ITERATIONS),
          "The most Hessian products in a Newton step.");
  static final Option<List<Double>> LEVELS =
      GROUP.add(
          "levels",
          number("F", 1, 1024).list(),
          "How much coarser than the box each grid is, such as 4,2,1.");
  static final Option<List<Double>> BETA_FACTORS =
      GROUP.add(
          "beta-factors",
          number("F", 0, 1e15).list(),
          "Each level's beta over the last's.",
          INTERNAL);
  static final Option<List<Integer>> ITERATIONS =
      GROUP.add(
          "iterations",
          integer("N", 0, MAX_ITERATIONS).list(),
          "The most steps on a level: one number for all, or one for each.");
  static final Option<Double> GRADIENT_TOLERANCE =
      GROUP.add(
          "gradient-tolerance",
          number("T", 0, 1),
          "End a level when the gradient has fallen to this fraction of its first norm.");
  static final Option<Double> OBJECTIVE_TOLERANCE =
      GROUP.add(
          "objective-tolerance",
          number("T", 0, 1),
          "End a level when steps gain less than this fraction of its gain so far.");

  static final Option<Integer> TIME_STEPS =
      GROUP.add("time-steps", integer("N", 1, 256), "Steps of each transport solve.");
  static final Option<Discretisation.Derivatives> DERIVATIVES =
      GROUP.add(
          "derivatives",
          choice(Discretisation.Derivatives.values()),
          "How gradients are computed: by Fourier transform, or by differences of fourth order.");

  public static final Option<Path> INITIAL_VELOCITY =
      GROUP.add(
          "initial-velocity",
          file("FILE"),
          "Start from the velocity.arrow of an earlier run with the same fixed image.",
          NOT_IN_PIPELINE);
  public static final Option<Path> CHECKPOINT =
      GROUP.add(
          "checkpoint",
          path("DIR"),
          "Keep checkpoints here, so that the same command goes on after a stop. Without it, warpline-solve keeps them in OUT/checkpoint.",
          NOT_IN_PIPELINE,
          UNRECORDED);
  static final Option<Integer> CHECKPOINT_INTERVAL =
      GROUP.add(
          Option.of(
                  "checkpoint-interval",
                  integer("SECONDS", 0, Integer.MAX_VALUE),
                  "Write a checkpoint at least this often, or before every step if a step takes longer.",
                  UNRECORDED)
              .orElse(600));

  /** The Sobolev seminorms. */
  enum Seminorm {
    H1(1),
    H2(2),
    H3(3);

    final int order;

    Seminorm(int order) {
      this.order = order;
    }
  }

  private SolverOptions() {}

  private static String distances() {
    return Stream.of(DistanceKind.values())
        .map(kind -> kind.name().toLowerCase(Locale.ROOT) + ": " + kind.description().help())
        .collect(Collectors.joining("; ", "", "."));
  }
}
