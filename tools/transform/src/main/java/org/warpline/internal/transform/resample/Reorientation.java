package org.warpline.internal.transform.resample;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.transform.Jacobian;

/**
 * Reorients the vectors or tensors of a resampled image with the anatomy. With F the Jacobian of
 * the map from moving to fixed points, a vector v takes the direction of F v and keeps its length.
 * A tensor keeps its eigenvalues, and its first eigenvector and the plane of its first two follow
 * F: the preservation of principal direction of Alexander et al., IEEE TMI 20(11), 2001.
 */
public final class Reorientation implements VolumeSource.Rows {
  private static final int MAX_SWEEPS = 12;

  private final VolumeSource.Rows resampled;
  private final Jacobian jacobian;
  private final Affine fromInput;
  private final Affine toOutput;

  /** For a tensor, 3 row + column of each component. */
  private final List<Integer> entries;

  private final float[][] row;
  private int rowY = -1;
  private int rowZ = -1;

  private Reorientation(
      LazyVolume resampled,
      LazyVolume displacement,
      Affine input,
      Affine output,
      List<Integer> entries) {
    this.resampled = resampled.rows();
    this.jacobian = new Jacobian(displacement);
    this.fromInput = input;
    this.toOutput = output.inverse();
    this.entries = entries;
    this.row = new float[resampled.header().components()][resampled.grid().shape().nx()];
  }

  /**
   * Of three components or six.
   *
   * @param input the axes in RAS that the components refer to before, and {@code output} after
   * @param entries for a tensor, 3 row + column of each component; none for a vector
   */
  public static LazyVolume of(
      LazyVolume resampled,
      LazyVolume displacement,
      Affine input,
      Affine output,
      List<Integer> entries) {
    return new LazyVolume(
        resampled.header(),
        () -> new Reorientation(resampled, displacement, input, output, entries));
  }

  @Override
  public void read(int component, int y, int z, float[] into) {
    if (y != rowY || z != rowZ) {
      for (int c = 0; c < row.length; c++) {
        resampled.read(c, y, z, row[c]);
      }
      jacobian.moveTo(y, z);
      for (int x = 0; x < into.length; x++) {
        reorient(x);
      }
      rowY = y;
      rowZ = z;
    }
    System.arraycopy(row[component], 0, into, 0, into.length);
  }

  private void reorient(int x) {
    boolean isZero = true;
    for (float[] component : row) {
      isZero &= component[x] == 0;
    }
    if (isZero) {
      return;
    }
    double[] j = new double[9];
    jacobian.inWorld(x, j);
    Affine toMoving = new Affine(j[0], j[1], j[2], 0, j[3], j[4], j[5], 0, j[6], j[7], j[8], 0);
    // Where another tool's warp flattens space there is no direction to follow.
    Affine f =
        toOutput
            .after(Limits.isInvertible(toMoving) ? toMoving.inverse() : Affine.IDENTITY)
            .after(fromInput);
    if (entries.isEmpty()) {
      double[] v = {row[0][x], row[1][x], row[2][x]};
      double[] direction = unit(f.apply(v[0], v[1], v[2]));
      for (int c = 0; c < 3; c++) {
        row[c][x] = (float) (direction[c] * Math.sqrt(dot(v, v)));
      }
    } else {
      reorientTensor(x, f);
    }
  }

  private void reorientTensor(int x, Affine f) {
    double[][] d = new double[3][3];
    for (int c = 0; c < row.length; c++) {
      d[entries.get(c) / 3][entries.get(c) % 3] = row[c][x];
      d[entries.get(c) % 3][entries.get(c) / 3] = row[c][x];
    }
    double[][] e = diagonalise(d);
    Integer[] order = {0, 1, 2};
    Arrays.sort(order, Comparator.comparingDouble(i -> -d[i][i]));
    double[] first = unit(f.apply(e[order[0]][0], e[order[0]][1], e[order[0]][2]));
    double[] second = f.apply(e[order[1]][0], e[order[1]][1], e[order[1]][2]);
    double along = dot(first, second);
    Arrays.setAll(second, i -> second[i] - along * first[i]);
    unit(second);
    // With orthonormal n: D = λ₃ I + (λ₁ − λ₃) n₁n₁ᵀ + (λ₂ − λ₃) n₂n₂ᵀ.
    double least = d[order[2]][order[2]];
    for (int c = 0; c < row.length; c++) {
      int i = entries.get(c) / 3;
      int k = entries.get(c) % 3;
      row[c][x] =
          (float)
              ((i == k ? least : 0)
                  + (d[order[0]][order[0]] - least) * first[i] * first[k]
                  + (d[order[1]][order[1]] - least) * second[i] * second[k]);
    }
  }

  /** Jacobi's rotations leave the eigenvalues on the diagonal. Returns the eigenvectors as rows. */
  private static double[][] diagonalise(double[][] d) {
    double[][] vectors = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int step = 0; step < 3 * MAX_SWEEPS; step++) {
      int p = step % 3;
      int q = (step + 1) % 3;
      if (Math.abs(d[p][q]) > 1e-12 * (Math.abs(d[p][p]) + Math.abs(d[q][q]))) {
        double theta = (d[q][q] - d[p][p]) / (2 * d[p][q]);
        double tangent = Math.copySign(1, theta) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
        double cosine = 1 / Math.sqrt(tangent * tangent + 1);
        double sine = tangent * cosine;
        rotate(vectors[p], vectors[q], cosine, sine);
        rotate(d[p], d[q], cosine, sine);
        for (double[] line : d) {
          double old = line[p];
          line[p] = cosine * old - sine * line[q];
          line[q] = sine * old + cosine * line[q];
        }
      }
    }
    return vectors;
  }

  private static void rotate(double[] a, double[] b, double cosine, double sine) {
    for (int i = 0; i < 3; i++) {
      double old = a[i];
      a[i] = cosine * old - sine * b[i];
      b[i] = sine * old + cosine * b[i];
    }
  }

  /** Scales a vector in place. */
  private static double[] unit(double[] v) {
    double length = Math.sqrt(dot(v, v));
    Arrays.setAll(v, i -> v[i] / length);
    return v;
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
