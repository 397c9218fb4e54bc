package org.warpline.internal.postprocess.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.warpline.internal.core.metrics.Iteration;
import org.warpline.internal.report.Axis;
import org.warpline.internal.report.Axis.Mark;

/** The solver's history on a logarithmic axis, in the units of convergence.mustache. */
record ConvergenceChart(List<Iteration> steps, Axis x, Axis logY) {
  private static final int LOWEST_DECADE = -8;
  private static final int MAXIMUM_DOTS = 200;
  private static final int MINIMUM_TITLE_WIDTH = 150;

  /** One run of the optimiser: one grid and one beta. */
  record Band(
      Iteration first, double left, double width, List<Mark> mismatch, List<Mark> gradient) {
    String grid() {
      return first.grid().replace('x', '×');
    }

    boolean hasRoomForTitle() {
      return width >= MINIMUM_TITLE_WIDTH;
    }
  }

  static ConvergenceChart of(List<Iteration> steps) {
    var range =
        steps.stream()
            .flatMapToDouble(step -> DoubleStream.of(step.mismatchRatio(), gradientRatio(step)))
            .map(Math::log10)
            .filter(Double::isFinite)
            .summaryStatistics();
    double low = Math.clamp(Math.floor(range.getMin()), LOWEST_DECADE, -1);
    Axis logY = new Axis(low, Math.max(0, range.getMax()) + 0.05, 224, 24);
    return new ConvergenceChart(steps, new Axis(0, steps.size(), 52, 1092), logY);
  }

  private static double gradientRatio(Iteration step) {
    return Objects.requireNonNullElse(step.gradientRatio(), Double.NaN);
  }

  boolean hasRoomForDots() {
    return steps.size() <= MAXIMUM_DOTS;
  }

  List<Mark> decades() {
    return IntStream.rangeClosed((int) logY.low(), (int) logY.high())
        .mapToObj(decade -> mark(0, Math.pow(10, decade)))
        .toList();
  }

  List<Band> bands() {
    List<Band> bands = new ArrayList<>();
    for (int from = 0, to = 1; to <= steps.size(); to++) {
      Iteration first = steps.get(from);
      if (to == steps.size() || !sameRun(first, steps.get(to))) {
        double left = x.position(from);
        List<Mark> mismatch = line(from, to, Iteration::mismatchRatio);
        List<Mark> gradient = line(from, to, ConvergenceChart::gradientRatio);
        bands.add(new Band(first, left, x.position(to) - left, mismatch, gradient));
        from = to;
      }
    }
    return bands;
  }

  private static boolean sameRun(Iteration a, Iteration b) {
    return a.run() == b.run() && a.grid().equals(b.grid()) && a.beta() == b.beta();
  }

  private List<Mark> line(int from, int to, ToDoubleFunction<Iteration> ratio) {
    return IntStream.range(from, to)
        .mapToObj(i -> mark(i + 0.5, ratio.applyAsDouble(steps.get(i))))
        .filter(mark -> Double.isFinite(mark.value()))
        .toList();
  }

  private Mark mark(double step, double ratio) {
    return new Mark(
        ratio, x.position(step), logY.position(Math.max(logY.low(), Math.log10(ratio))));
  }
}
