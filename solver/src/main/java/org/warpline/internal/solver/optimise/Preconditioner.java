package org.warpline.internal.solver.optimise;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.fourier.Symbol;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.fourier.Waves;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.objective.Objective;

/** A cheap stand-in for the inverse of the Hessian. */
public record Preconditioner(Waves waves, Symbol inverse) {
  /** The stand-ins on offer. */
  public enum Kind {
    /** The inverse of the regulariser A. It ignores the images, so it fades as beta falls. */
    SPECTRAL,
    /** The inverse of A + gamma, where gamma stands for the images' part of the Hessian. */
    SHIFTED
  }

  public static Preconditioner of(Kind kind, Objective objective) {
    double shift = kind == Kind.SHIFTED ? meanSquaredGradient(objective) : 0;
    return new Preconditioner(objective.space().waves(), objective.regulariser().inverse(shift));
  }

  /**
   * The mean eigenvalue of w grad m grad m^T, which is the images' part of the Hessian at v = 0.
   */
  private static double meanSquaredGradient(Objective objective) {
    Space space = objective.space();
    double sum = 0;
    for (Objective.ChannelImages channel : objective.channels()) {
      for (Field image : channel.carried()) {
        for (int axis = 0; axis < 3; axis++) {
          try (Field derivative = space.differentiator().derivative(image, axis)) {
            sum +=
                channel.weight().mean(derivative, derivative)
                    / (space.spacing(axis) * space.spacing(axis) * channel.carried().size());
          }
        }
      }
    }
    return sum / 3;
  }

  VectorSpectrum appliedTo(VectorSpectrum field) {
    return waves.apply(inverse, field);
  }

  void applyInPlace(VectorSpectrum field) {
    waves.apply(inverse, field, field, 0);
  }
}
