package org.warpline.internal.numerics.field;

import org.warpline.internal.core.Region;

/** A scalar at every point of the grid, of which this rank holds its pencil. */
public final class Field extends Pooled {
  /** A value for each point of the whole grid. */
  @FunctionalInterface
  public interface Formula {
    double at(int x, int y, int z);
  }

  /** Starts with arbitrary contents. */
  public Field(Domain domain) {
    super(domain, domain.region().voxels());
  }

  private Field(Field other) {
    super(other);
  }

  public static Field constant(Domain domain, float value) {
    Field field = new Field(domain);
    field.fill(value);
    return field;
  }

  public static Field of(Domain domain, Formula formula) {
    Field field = new Field(domain);
    float[] values = field.values();
    Region own = domain.region();
    domain.forEachRow(
        (y, z, row) -> {
          for (int x = 0; x < own.nx(); x++) {
            values[row + x] = (float) formula.at(own.x0() + x, y, own.z0() + z);
          }
        });
    return field;
  }

  /** The same values, not a copy, for a second owner: each closes its own handle. */
  public Field shared() {
    return new Field(this);
  }

  public Field copy() {
    Field copy = new Field(domain());
    copy.set(1, this);
    return copy;
  }

  /** A new field: this minus another. */
  public Field minus(Field other) {
    Field difference = new Field(domain());
    difference.setSum(1, this, -1, other);
    return difference;
  }

  /** A new field: this times another, point by point. */
  public Field times(Field other) {
    Field product = new Field(domain());
    product.setProduct(this, other);
    return product;
  }

  public void multiplyBy(Field other) {
    setProduct(this, other);
  }

  private void setProduct(Field left, Field right) {
    float[] a = values();
    float[] b = left.values();
    float[] c = right.values();
    domain()
        .forEachRange(
            (from, to) -> {
              for (int i = from; i < to; i++) {
                a[i] = b[i] * c[i];
              }
            });
  }

  /** this += factor * left * right. */
  public void addProduct(double factor, Field left, Field right) {
    float[] a = values();
    float[] b = left.values();
    float[] c = right.values();
    float f = (float) factor;
    domain().forEachRange((from, to) -> addProduct(a, f, b, c, from, to));
  }

  static void addProduct(float[] sum, float factor, float[] left, float[] right, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[i] += factor * left[i] * right[i];
    }
  }

  public void clamp(float minimum, float maximum) {
    float[] a = values();
    domain()
        .forEachRange(
            (from, to) -> {
              for (int i = from; i < to; i++) {
                a[i] = Math.max(minimum, Math.min(maximum, a[i]));
              }
            });
  }

  public double mean() {
    float[] a = values();
    return domain()
        .mean(
            (row, sums) -> {
              for (int x = 0; x < sums.length; x++) {
                sums[x] += a[row + x];
              }
            });
  }

  /** The mean of this times another over the whole grid. */
  public double meanProduct(Field other) {
    float[] a = values();
    float[] b = other.values();
    return domain()
        .mean(
            (row, sums) -> {
              for (int x = 0; x < sums.length; x++) {
                sums[x] += (double) a[row + x] * b[row + x];
              }
            });
  }

  /** The least value on the whole grid; NaN if any is. */
  public double min() {
    return -largest(-1);
  }

  public double max() {
    return largest(1);
  }

  private double largest(float sign) {
    float[] a = values();
    float largest = Float.NEGATIVE_INFINITY;
    int points = domain().region().voxels();
    for (int i = 0; i < points; i++) {
      largest = Math.max(largest, sign * a[i]);
    }
    return domain().ranks().max(largest);
  }
}
