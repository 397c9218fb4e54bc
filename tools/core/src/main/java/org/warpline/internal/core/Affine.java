package org.warpline.internal.core;

import java.util.Arrays;

/** An immutable affine map of 3D space: three rows of a matrix and its translation. */
public final class Affine {
  public static final Affine IDENTITY = scaling(1, 1, 1);

  private final double[] rows;

  /** From twelve numbers, row by row, the translation last in each. */
  public Affine(double... rows) {
    if (rows.length != 12) {
      throw new IllegalArgumentException("an affine map has 12 numbers, not " + rows.length);
    }
    // Adding zero turns -0.0 into 0.0, so that equal maps compare and print alike.
    this.rows = new double[12];
    for (int i = 0; i < 12; i++) {
      this.rows[i] = rows[i] + 0.0;
    }
  }

  public static Affine scaling(double x, double y, double z) {
    return new Affine(x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0);
  }

  public static Affine translation(double x, double y, double z) {
    return new Affine(1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z);
  }

  public double get(int row, int column) {
    return rows[4 * row + column];
  }

  public double[] toArray() {
    return rows.clone();
  }

  /** One coordinate of the image of a point. */
  public double coordinate(int row, double x, double y, double z) {
    return get(row, 0) * x + get(row, 1) * y + get(row, 2) * z + get(row, 3);
  }

  public double[] apply(double x, double y, double z) {
    return new double[] {coordinate(0, x, y, z), coordinate(1, x, y, z), coordinate(2, x, y, z)};
  }

  /** The map that applies {@code first}, then this one. */
  public Affine after(Affine first) {
    double[] product = new double[12];
    for (int row = 0; row < 3; row++) {
      product[4 * row + 3] = get(row, 3);
      for (int column = 0; column < 4; column++) {
        for (int k = 0; k < 3; k++) {
          product[4 * row + column] += get(row, k) * first.get(k, column);
        }
      }
    }
    return new Affine(product);
  }

  /** This map plus a multiple of another, entry by entry. */
  public Affine plus(double factor, Affine other) {
    double[] sum = new double[12];
    Arrays.setAll(sum, i -> rows[i] + factor * other.rows[i]);
    return new Affine(sum);
  }

  public double determinant() {
    return get(0, 0) * cofactor(0, 0) + get(0, 1) * cofactor(0, 1) + get(0, 2) * cofactor(0, 2);
  }

  public Affine inverse() {
    double determinant = determinant();
    double[] inverse = new double[12];
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        inverse[4 * row + column] = cofactor(column, row) / determinant;
        inverse[4 * row + 3] -= inverse[4 * row + column] * get(column, 3);
      }
    }
    return new Affine(inverse);
  }

  /** The length that a unit step along an axis is mapped to. */
  public double columnLength(int axis) {
    double squares = 0;
    for (int row = 0; row < 3; row++) {
      squares += get(row, axis) * get(row, axis);
    }
    return Math.sqrt(squares);
  }

  /** The mean over the geometric mean of the squared stretches: 1 if the map keeps all angles. */
  public double distortion() {
    double squares = 0;
    for (int axis = 0; axis < 3; axis++) {
      squares += columnLength(axis) * columnLength(axis);
    }
    return squares / (3 * StrictMath.cbrt(determinant() * determinant()));
  }

  private double cofactor(int row, int column) {
    int r1 = (row + 1) % 3;
    int r2 = (row + 2) % 3;
    int c1 = (column + 1) % 3;
    int c2 = (column + 2) % 3;
    return get(r1, c1) * get(r2, c2) - get(r1, c2) * get(r2, c1);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Affine affine && Arrays.equals(rows, affine.rows);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(rows);
  }

  @Override
  public String toString() {
    return Arrays.toString(rows);
  }
}
