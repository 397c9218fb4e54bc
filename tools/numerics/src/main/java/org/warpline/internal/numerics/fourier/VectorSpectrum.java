package org.warpline.internal.numerics.fourier;

import java.util.function.IntFunction;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Pooled;

/** The Fourier coefficients of a vector field. */
public record VectorSpectrum(Spectrum x, Spectrum y, Spectrum z) implements AutoCloseable {
  public static VectorSpectrum of(IntFunction<Spectrum> component) {
    return new VectorSpectrum(component.apply(0), component.apply(1), component.apply(2));
  }

  public static VectorSpectrum zero(Domain domain) {
    return of(_ -> Spectrum.zero(domain));
  }

  public Domain domain() {
    return x.domain();
  }

  public Spectrum get(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }

  public VectorSpectrum copy() {
    return times(1);
  }

  public VectorSpectrum times(double factor) {
    VectorSpectrum product = of(_ -> new Spectrum(domain()));
    for (int axis = 0; axis < 3; axis++) {
      product.get(axis).set(factor, get(axis));
    }
    return product;
  }

  public void scale(double factor) {
    for (int axis = 0; axis < 3; axis++) {
      get(axis).set(factor, get(axis));
    }
  }

  /** this += factor * other. */
  public void add(double factor, VectorSpectrum other) {
    combine(1, factor, other);
  }

  /** this = own * this + factor * other. */
  public void combine(double own, double factor, VectorSpectrum other) {
    for (int axis = 0; axis < 3; axis++) {
      get(axis).combine(own, factor, other.get(axis));
    }
  }

  /** On all ranks, which all call it. */
  public boolean isZero() {
    return Pooled.areZero(x, y, z);
  }

  /** The integral of the dot product over the box. */
  public double dot(VectorSpectrum other) {
    return PeriodicBox.VOLUME
        * Spectrum.meanProduct(
            new Spectrum[] {x, y, z}, new Spectrum[] {other.x, other.y, other.z});
  }

  public double norm() {
    return Math.sqrt(dot(this));
  }

  @Override
  public void close() {
    x.close();
    y.close();
    z.close();
  }
}
