package org.warpline.internal.numerics.field;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Values in an array of a domain's pool, with the arithmetic that every layout shares. */
public abstract class Pooled implements AutoCloseable {
  private final Domain domain;
  private final int length;
  private float @Nullable [] values;

  /** The count of open handles on the array, which they all see. */
  private final int[] handles;

  /** Starts with arbitrary contents. */
  protected Pooled(Domain domain, int length) {
    this.domain = domain;
    this.length = length;
    values = domain.borrow();
    handles = new int[] {1};
  }

  /** Another handle on the same array. */
  protected Pooled(Pooled other) {
    domain = other.domain;
    length = other.length;
    values = other.values();
    handles = other.handles;
    handles[0]++;
  }

  public final Domain domain() {
    return domain;
  }

  /** The array, which may be longer than the values in it. */
  public final float[] values() {
    if (values == null) {
      throw new IllegalStateException("the field is closed");
    }
    return values;
  }

  public final void fill(float value) {
    float[] a = values();
    domain.forEachRange(length, (from, to) -> Arrays.fill(a, from, to, value));
  }

  /** On all ranks, which all call it. */
  public static boolean areZero(Pooled... parts) {
    return !parts[0].domain.ranks().any(!Arrays.stream(parts).allMatch(Pooled::isZeroHere));
  }

  private boolean isZeroHere() {
    float[] a = values();
    for (int i = 0; i < length; i++) {
      if (a[i] != 0) {
        return false;
      }
    }
    return true;
  }

  /** this = factor * other. */
  public final void set(double factor, Pooled other) {
    float[] a = values();
    float[] b = other.values();
    float f = (float) factor;
    domain.forEachRange(
        length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            a[i] = f * b[i];
          }
        });
  }

  /** this = own * this + factor * other. */
  public final void combine(double own, double factor, Pooled other) {
    setSum(own, this, factor, other);
  }

  /** this = leftFactor * left + rightFactor * right. */
  public final void setSum(double leftFactor, Pooled left, double rightFactor, Pooled right) {
    float[] a = values();
    float[] b = left.values();
    float[] c = right.values();
    float e = (float) leftFactor;
    float f = (float) rightFactor;
    domain.forEachRange(
        length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            a[i] = e * b[i] + f * c[i];
          }
        });
  }

  /** The last handle to close gives the array back to the pool. Closing twice does no harm. */
  @Override
  public final void close() {
    if (values != null && --handles[0] == 0) {
      domain.giveBack(values);
    }
    values = null;
  }
}
