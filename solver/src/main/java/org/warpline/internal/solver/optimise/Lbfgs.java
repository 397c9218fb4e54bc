package org.warpline.internal.solver.optimise;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.objective.Iterate;

/** Limited-memory BFGS, which starts each step from the preconditioner. */
final class Lbfgs implements Optimiser {
  /** The pairs of step and change of gradient that are kept; each takes six fields. */
  static final int PAIRS = 3;

  /** The preconditioner knows the mean curvature, which is well below that at edges. */
  private static final double FIRST_STEP = 0.5;

  /** A step s, the change y of the gradient along it, and s.y. */
  private record Pair(VectorSpectrum step, VectorSpectrum change, double curvature) {
    Pair(VectorSpectrum step, VectorSpectrum change) {
      this(step, change, step.dot(change));
    }

    void close() {
      step.close();
      change.close();
    }
  }

  private final Preconditioner preconditioner;
  private final List<Pair> pairs = new ArrayList<>();

  /** The last gradient, then the step from it: a pair that waits for the next gradient. */
  private final List<VectorSpectrum> pending = new ArrayList<>();

  Lbfgs(Preconditioner preconditioner, List<VectorSpectrum> memory) {
    this.preconditioner = preconditioner;
    for (int i = 0; i + 2 < memory.size(); i += 2) {
      pairs.add(new Pair(memory.get(i), memory.get(i + 1)));
    }
    pending.addAll(memory.subList(2 * pairs.size(), memory.size()));
  }

  @Override
  public Step proposeConsuming(Iterate point, VectorSpectrum gradient, double gradientRatio) {
    learn(gradient);
    pending.add(gradient);
    VectorSpectrum direction = gradient.times(-1);
    double[] alphas = new double[pairs.size()];
    for (int i = pairs.size() - 1; i >= 0; i--) {
      Pair pair = pairs.get(i);
      alphas[i] = pair.step.dot(direction) / pair.curvature;
      direction.add(-alphas[i], pair.change);
    }
    preconditioner.applyInPlace(direction);
    direction.scale(pairs.isEmpty() ? FIRST_STEP : scale(pairs.getLast()));
    for (int i = 0; i < pairs.size(); i++) {
      Pair pair = pairs.get(i);
      direction.add(alphas[i] - pair.change.dot(direction) / pair.curvature, pair.step);
    }
    if (pairs.size() == PAIRS) {
      // The next pair would push the oldest out, so its memory can serve the line search.
      pairs.removeFirst().close();
    }
    return new Step(direction, gradient.dot(direction), 0);
  }

  private void learn(VectorSpectrum gradient) {
    if (pending.isEmpty()) {
      return;
    }
    VectorSpectrum change = pending.getFirst();
    change.combine(-1, 1, gradient);
    Pair pair = new Pair(pending.getLast(), change);
    pending.clear();
    if (pair.curvature > 0) {
      pairs.add(pair);
    } else {
      pair.close();
    }
  }

  /** The multiple of the preconditioner that best explains the latest pair. */
  private double scale(Pair pair) {
    try (VectorSpectrum smoothed = preconditioner.appliedTo(pair.change)) {
      return pair.curvature / pair.change.dot(smoothed);
    }
  }

  @Override
  public void accept(VectorSpectrum direction, double length) {
    if (length != 1) {
      direction.scale(length);
    }
    pending.add(direction);
  }

  @Override
  public List<VectorSpectrum> memory() {
    List<VectorSpectrum> memory = new ArrayList<>();
    for (Pair pair : pairs) {
      memory.add(pair.step);
      memory.add(pair.change);
    }
    memory.addAll(pending);
    return memory;
  }
}
