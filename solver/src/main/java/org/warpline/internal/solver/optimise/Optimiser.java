package org.warpline.internal.solver.optimise;

import java.util.List;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.objective.Iterate;

/** Proposes steps downhill. */
public interface Optimiser extends AutoCloseable {
  /**
   * A step to try.
   *
   * @param slope the derivative of the objective along it
   */
  record Step(VectorSpectrum direction, double slope, int hessianProducts) {}

  /** The next step. It takes the gradient over. */
  Step proposeConsuming(Iterate point, VectorSpectrum gradient, double gradientRatio);

  /** Takes over the direction that was proposed, of which {@code length} times was gone. */
  void accept(VectorSpectrum direction, double length);

  /** All that it remembers between steps. */
  List<VectorSpectrum> memory();

  @Override
  default void close() {
    memory().forEach(VectorSpectrum::close);
  }
}
