package org.warpline.internal.solver.objective;

import java.util.Arrays;
import org.warpline.internal.numerics.fourier.Symbol;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.fourier.Waves;
import org.warpline.internal.solver.transport.Curvature;

/**
 * The smoothness term of problem (2), 1/2 (v, A v). A is beta |k|^(2 order) (1 + l^2 |k|^2), and
 * {@code 1 + divergencePenalty} times that on the part of v that has divergence.
 *
 * @param order 1, 2 or 3: the H1, H2 or H3 seminorm
 * @param detailLength l, in the units of the box: detail finer than this costs one order more
 * @param incompressible whether div v = 0 holds exactly
 * @param strainLimit the |grad v| above which {@link StrainBarrier} sets in; 0 for no barrier
 */
public record Regulariser(
    int order,
    double detailLength,
    double beta,
    double divergencePenalty,
    boolean incompressible,
    double strainLimit)
    implements Term.Penalty {
  private static final Symbol LERAY =
      (_, solenoidal, irrotational) -> {
        Arrays.fill(solenoidal, 1);
        Arrays.fill(irrotational, 0);
      };

  public Regulariser withBeta(double newBeta) {
    return new Regulariser(
        order, detailLength, newBeta, divergencePenalty, incompressible, strainLimit);
  }

  @Override
  public Evaluation at(Argument argument) {
    VectorSpectrum velocity = argument.velocity();
    double value;
    try (VectorSpectrum stiffness =
        argument.objective().space().waves().apply(operator(), velocity)) {
      value = velocity.dot(stiffness) / 2;
    }
    return new Evaluation() {
      @Override
      public double value() {
        return value;
      }

      @Override
      public void addGradient(Force sum) {
        sum.add(operator(), velocity);
      }

      @Override
      public void addHessianProduct(VectorSpectrum direction, Force sum) {
        sum.add(operator(), direction);
      }
    };
  }

  @Override
  public int fields(int timeSteps, Curvature curvature) {
    return 0;
  }

  /** A. */
  private Symbol operator() {
    float weight = (float) beta;
    float stiffer = (float) (1 + divergencePenalty);
    float fine = (float) (detailLength * detailLength);
    return (squared, solenoidal, irrotational) -> {
      for (int i = 0; i < squared.length; i++) {
        solenoidal[i] = weight * squared[i] * (1 + fine * squared[i]);
      }
      for (int power = 1; power < order; power++) {
        for (int i = 0; i < squared.length; i++) {
          solenoidal[i] *= squared[i];
        }
      }
      for (int i = 0; i < squared.length; i++) {
        irrotational[i] = stiffer * solenoidal[i];
      }
    };
  }

  /** The inverse of A + shift on the fields that are allowed. A zero eigenvalue is taken as 1. */
  public Symbol inverse(double shift) {
    Symbol operator = operator();
    float added = (float) shift;
    float allowed = incompressible ? 0 : 1;
    return (squared, solenoidal, irrotational) -> {
      operator.evaluate(squared, solenoidal, irrotational);
      // Only the first mode of a row can have k = 0.
      if (squared.length > 0 && solenoidal[0] + added == 0) {
        solenoidal[0] = 1;
        irrotational[0] = 1;
      }
      for (int i = 0; i < squared.length; i++) {
        solenoidal[i] = 1 / (solenoidal[i] + added);
        irrotational[i] = allowed / (irrotational[i] + added);
      }
    };
  }

  /** Removes what the constraint forbids, in place. */
  public void project(Waves waves, VectorSpectrum field) {
    if (incompressible) {
      waves.apply(LERAY, field, field, 0);
    }
  }
}
