package org.warpline.internal.numerics.field;

import java.util.function.IntFunction;

/** Three fields: a vector at every point. */
public record VectorField(Field x, Field y, Field z) implements AutoCloseable {
  public static VectorField of(IntFunction<Field> component) {
    return new VectorField(component.apply(0), component.apply(1), component.apply(2));
  }

  public static VectorField zero(Domain domain) {
    return of(_ -> Field.constant(domain, 0));
  }

  public Field get(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }

  /** See {@link Field#shared}. */
  public VectorField shared() {
    return of(axis -> get(axis).shared());
  }

  /** On all ranks, which all call it. */
  public boolean isZero() {
    return Pooled.areZero(x, y, z);
  }

  public float[][] values() {
    return new float[][] {x.values(), y.values(), z.values()};
  }

  /** this = own * this + factor * other. */
  public void combine(double own, double factor, VectorField other) {
    for (int axis = 0; axis < 3; axis++) {
      get(axis).combine(own, factor, other.get(axis));
    }
  }

  /** this += factor * scalar * vector. */
  public void addProduct(double factor, Field scalar, VectorField vector) {
    float[][] sums = values();
    float[] scalars = scalar.values();
    float[][] vectors = vector.values();
    float f = (float) factor;
    // The three components take turns on a range of the scalar, while it is in the cache.
    x.domain()
        .forEachRange(
            (from, to) -> {
              for (int axis = 0; axis < 3; axis++) {
                Field.addProduct(sums[axis], f, scalars, vectors[axis], from, to);
              }
            });
  }

  /** target += factor * (this . other). */
  public void addDotTo(Field target, double factor, VectorField other) {
    float[] sum = target.values();
    float[] ax = x.values();
    float[] ay = y.values();
    float[] az = z.values();
    float[] bx = other.x.values();
    float[] by = other.y.values();
    float[] bz = other.z.values();
    float f = (float) factor;
    x.domain()
        .forEachRange(
            (from, to) -> {
              for (int i = from; i < to; i++) {
                sum[i] += f * (ax[i] * bx[i] + ay[i] * by[i] + az[i] * bz[i]);
              }
            });
  }

  @Override
  public void close() {
    x.close();
    y.close();
    z.close();
  }
}
