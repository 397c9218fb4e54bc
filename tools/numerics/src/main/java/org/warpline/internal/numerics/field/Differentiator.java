package org.warpline.internal.numerics.field;

/** First derivatives of periodic fields, per voxel. */
public interface Differentiator {
  Field derivative(Field field, int axis);

  default VectorField gradient(Field field) {
    return VectorField.of(axis -> derivative(field, axis));
  }

  default Field divergence(VectorField field) {
    Field sum = derivative(field.x(), 0);
    for (int axis = 1; axis < 3; axis++) {
      try (Field term = derivative(field.get(axis), axis)) {
        sum.combine(1, 1, term);
      }
    }
    return sum;
  }
}
