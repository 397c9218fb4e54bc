package org.warpline.internal.solver.optimise;

import java.util.List;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.objective.Iterate;

/** Inexact Newton steps: H w = -g by preconditioned conjugate gradients. */
final class NewtonKrylov implements Optimiser {
  private final Preconditioner preconditioner;
  private final Method.Forcing forcing;
  private final int maximumProducts;

  NewtonKrylov(Preconditioner preconditioner, Method.Forcing forcing, int maximumProducts) {
    this.preconditioner = preconditioner;
    this.forcing = forcing;
    this.maximumProducts = maximumProducts;
  }

  @Override
  public Step proposeConsuming(Iterate point, VectorSpectrum gradient, double gradientRatio) {
    // The gradient becomes the residual, which saves three fields at the peak of memory.
    VectorSpectrum residual = gradient;
    residual.scale(-1);
    double target = forcing.tolerance(gradientRatio) * residual.norm();
    VectorSpectrum step = VectorSpectrum.zero(residual.domain());
    double slope = 0;
    int products = 0;
    try (residual;
        VectorSpectrum search = preconditioner.appliedTo(residual)) {
      double energy = residual.dot(search);
      while (products < maximumProducts) {
        try (VectorSpectrum curved = point.hessianTimes(search)) {
          products++;
          double curvature = search.dot(curved);
          if (!(curvature > 0)) {
            // Stop where the Hessian is not positive; the first direction is downhill anyway.
            if (products == 1) {
              step.add(1, search);
              slope = -energy;
            }
            break;
          }
          double length = energy / curvature;
          step.add(length, search);
          residual.add(-length, curved);
          // The search directions are conjugate, so g.search = -energy for each.
          slope -= length * energy;
        }
        if (residual.norm() <= target) {
          break;
        }
        try (VectorSpectrum smoothed = preconditioner.appliedTo(residual)) {
          double previous = energy;
          energy = residual.dot(smoothed);
          search.combine(energy / previous, 1, smoothed);
        }
      }
    }
    return new Step(step, slope, products);
  }

  @Override
  public void accept(VectorSpectrum direction, double length) {
    direction.close();
  }

  @Override
  public List<VectorSpectrum> memory() {
    return List.of();
  }
}
