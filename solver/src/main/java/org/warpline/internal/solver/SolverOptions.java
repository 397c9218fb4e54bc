package org.warpline.internal.solver;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Preset;
import org.warpline.internal.solver.distance.Comparison;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.multilevel.Schedule;
import org.warpline.internal.solver.multilevel.Schedule.Level;
import org.warpline.internal.solver.objective.Regulariser;
import org.warpline.internal.solver.optimise.Convergence;
import org.warpline.internal.solver.optimise.Method;
import org.warpline.internal.solver.optimise.Preconditioner;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The solver's options. Each one that is given replaces that part of the preset. */
public final class SolverOptions {
  private static final int MOST_TIME_STEPS = 256;
  private static final int MOST_ITERATIONS = 100_000;

  /** The seminorms, by their order. */
  enum Norm {
    H1(1),
    H2(2),
    H3(3);

    private final int order;

    Norm(int order) {
      this.order = order;
    }
  }

  @Option(
      names = "--distance",
      paramLabel = "NAME",
      description = "ssd (default), ncc, lncc for local correlation, or mi for unlike contrasts.")
  private @Nullable DistanceKind distance;

  @Option(
      names = "--channel-weights",
      split = ",",
      paramLabel = "W",
      description = "The relative weight of each channel. Default: equal.")
  private List<Double> channelWeights = new ArrayList<>();

  @Option(
      names = "--no-intensity-match",
      description = "With ssd, fit no intensity curve and no bias field.")
  private boolean noIntensityMatch;

  @Option(
      names = "--beta",
      paramLabel = "B",
      description = "The weight of smoothness: larger is stiffer. Default: the preset's.")
  private @Nullable Double beta;

  @Option(
      names = "--regulariser",
      paramLabel = "NAME",
      description = "h1, h2 or h3: penalise first, second or third derivatives of the velocity.")
  private @Nullable Norm norm;

  @Option(
      names = "--div-penalty",
      paramLabel = "W",
      description = "The extra weight of volume change, in multiples of beta; 0 for none.")
  private @Nullable Double divPenalty;

  @Option(
      names = "--strain-limit",
      paramLabel = "S",
      description = "Stiffen the velocity where the norm of its gradient exceeds S; 0 for nowhere.")
  private @Nullable Double strainLimit;

  @Option(names = "--incompressible", description = "Preserve volume exactly: div v = 0.")
  private boolean incompressible;

  @Option(names = "--continuation", description = "Bring beta down from 1 in tenths.")
  private boolean continuation;

  @Option(
      names = "--det-bound",
      paramLabel = "D",
      description = "Search for the least beta that keeps the Jacobian between D and 1/D.")
  private @Nullable Double detBound;

  @Option(
      names = "--optimiser",
      paramLabel = "NAME",
      converter = OptimiserName.class,
      description = "lbfgs, gauss-newton or newton.")
  private Method.@Nullable Kind optimiser;

  @Option(
      names = "--preconditioner",
      paramLabel = "NAME",
      description = "spectral, as published, or shifted, which holds up at small beta.")
  private Preconditioner.@Nullable Kind preconditioner;

  @Option(
      names = "--forcing",
      paramLabel = "NAME",
      description = "quadratic or superlinear: how exactly Newton steps are solved for.")
  private Method.@Nullable Forcing forcing;

  @Option(
      names = "--krylov-iterations",
      paramLabel = "N",
      description = "The most Hessian products in a Newton step.")
  private @Nullable Integer krylovIterations;

  @Option(
      names = "--levels",
      split = ",",
      paramLabel = "F",
      description = "How much coarser than the box each grid is, such as 4,2,1.")
  private List<Double> levels = new ArrayList<>();

  @Option(
      names = "--iterations",
      split = ",",
      paramLabel = "N",
      description = "The most steps on a level: one number for all, or one for each.")
  private List<Integer> iterations = new ArrayList<>();

  @Option(
      names = "--gradient-tolerance",
      paramLabel = "T",
      description = "End a level when the gradient has fallen to T times its first norm.")
  private @Nullable Double gradientTolerance;

  @Option(
      names = "--objective-tolerance",
      paramLabel = "T",
      description = "End a level when steps gain less than T times its gain so far.")
  private @Nullable Double objectiveTolerance;

  @Option(names = "--time-steps", paramLabel = "N", description = "Steps of each transport solve.")
  private @Nullable Integer timeSteps;

  @Option(
      names = "--derivatives",
      paramLabel = "NAME",
      description = "spectral, or differences of fourth order.")
  private Discretisation.@Nullable Derivatives derivatives;

  @Option(
      names = "--initial-velocity",
      paramLabel = "FILE",
      description = "Start from the velocity.arrow of an earlier run on the same box.")
  private @Nullable Path initialVelocity;

  public boolean incompressible() {
    return incompressible;
  }

  /** The files that these options name. */
  public List<Path> inputFiles() {
    return initialVelocity == null ? List.of() : List.of(initialVelocity);
  }

  /** The preset with these options laid over it. Refuses values that make no sense. */
  public SolverSettings settings(Preset preset) {
    SolverSettings base = Presets.settings(preset);
    Convergence stop = base.convergence();
    return new SolverSettings(
        comparison(base.comparison()),
        regulariser(base.regulariser()),
        new Discretisation(
            count("--time-steps", timeSteps, base.discretisation().timeSteps(), MOST_TIME_STEPS),
            requireNonNullElse(derivatives, base.discretisation().derivatives())),
        new Method(
            requireNonNullElse(optimiser, base.method().kind()),
            requireNonNullElse(preconditioner, base.method().preconditioner()),
            requireNonNullElse(forcing, base.method().forcing()),
            count(
                "--krylov-iterations",
                krylovIterations,
                base.method().krylovIterations(),
                MOST_ITERATIONS)),
        new Convergence(
            number("--gradient-tolerance", gradientTolerance, stop.gradientTolerance(), 0, 1),
            number("--objective-tolerance", objectiveTolerance, stop.objectiveTolerance(), 0, 1)),
        schedule(base.schedule(), base.regulariser().order()),
        initialVelocity);
  }

  private Comparison comparison(Comparison base) {
    channelWeights.forEach(weight -> number("--channel-weights", weight, 0, 0, 1e6));
    if (!channelWeights.isEmpty() && channelWeights.stream().allMatch(weight -> weight == 0)) {
      throw Failure.badCall("--channel-weights: at least one must be above 0");
    }
    DistanceKind kind = requireNonNullElse(distance, base.distance());
    boolean match =
        base.matchIntensities() && kind.description().matchesIntensities() && !noIntensityMatch;
    return new Comparison(kind, List.copyOf(channelWeights), match);
  }

  private Regulariser regulariser(Regulariser base) {
    int order = norm == null ? base.order() : norm.order;
    // Another order keeps the preset's stiffness at wave number 16, the scale of a gyrus in a
    // brain.
    double alike =
        norm == null
            ? base.beta()
            : base.beta()
                * (1 + 256 * base.detailLength() * base.detailLength())
                * StrictMath.pow(256, base.order() - order);
    return new Regulariser(
        order,
        norm == null ? base.detailLength() : 0,
        number("--beta", beta, alike, 1e-15, 1e6),
        number("--div-penalty", divPenalty, base.divergencePenalty(), 0, 1e6),
        incompressible,
        number("--strain-limit", strainLimit, base.strainLimit(), 0, 1e3));
  }

  private Schedule schedule(Schedule base, int baseOrder) {
    if (detBound != null && (beta != null || continuation)) {
      throw Failure.badCall("--det-bound chooses beta itself; leave out --beta and --continuation");
    }
    List<Level> grids = new ArrayList<>(base.levels());
    if (!levels.isEmpty()) {
      grids.clear();
      for (Double coarsening : levels) {
        double factor = number("--levels", coarsening, 1, 1, 1024);
        // Only the last level has the final beta; a preset with one level keeps it throughout.
        double stiffer =
            base.levels().size() == 1 ? 1 : StrictMath.pow(factor / levels.getLast(), 3);
        grids.add(new Level(factor, stiffer, base.levels().getLast().iterations()));
      }
    }
    if (iterations.size() > 1 && iterations.size() != grids.size()) {
      throw Failure.badCall(
          "--iterations has " + iterations.size() + " values for " + grids.size() + " level(s)");
    }
    for (int i = 0; i < grids.size() && !iterations.isEmpty(); i++) {
      double most = iterations.get(Math.min(i, iterations.size() - 1));
      int checked = (int) number("--iterations", most, 0, 0, MOST_ITERATIONS);
      grids.set(i, new Level(grids.get(i).coarsening(), grids.get(i).betaFactor(), checked));
    }
    int extraOrders = norm == null ? 0 : norm.order - baseOrder;
    if (levels.isEmpty()) {
      // A coarse level stays as stiff at its own scale, whatever the order.
      grids.replaceAll(
          level ->
              new Level(
                  level.coarsening(),
                  level.betaFactor() * StrictMath.pow(level.coarsening(), 2 * extraOrders),
                  level.iterations()));
    }
    return new Schedule(
        List.copyOf(grids), continuation, number("--det-bound", detBound, 0, 0.1, 0.99));
  }

  private static int count(String option, @Nullable Integer given, int preset, int most) {
    return given == null ? preset : (int) number(option, given.doubleValue(), preset, 1, most);
  }

  private static double number(
      String option, @Nullable Double given, double preset, double least, double most) {
    if (given != null && !(given >= least && given <= most)) {
      throw Failure.badCall(
          option
              + " must be from "
              + plain(least)
              + " to "
              + plain(most)
              + ", not "
              + plain(given));
    }
    return requireNonNullElse(given, preset);
  }

  private static String plain(double value) {
    return Double.toString(value).replaceFirst("\\.0(?=E|$)", "").replace('E', 'e');
  }

  /** Reads gauss-newton as it is written. */
  static final class OptimiserName implements ITypeConverter<Method.Kind> {
    @Override
    public Method.Kind convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT).replace('_', '-')) {
        case "lbfgs", "l-bfgs" -> Method.Kind.LBFGS;
        case "gauss-newton" -> Method.Kind.GAUSS_NEWTON;
        case "newton" -> Method.Kind.NEWTON;
        default ->
            throw new TypeConversionException(
                "'" + text + "' is none of lbfgs, gauss-newton and newton");
      };
    }
  }
}
