package org.warpline.internal.postprocess.measure;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.transform.Jacobian;

/** The principal Green-Lagrange strains: the eigenvalues of (F'F - I) / 2, largest first. */
public final class Strain implements VolumeSource.Rows {
  private final Jacobian gradient;
  private final float[][] strains;
  private final double[] matrix = new double[9];
  private final double[] principal = new double[3];
  private int rowY = -1;
  private int rowZ = -1;

  Strain(LazyVolume displacement) {
    gradient = new Jacobian(displacement);
    strains = new float[3][displacement.grid().shape().nx()];
  }

  @Override
  public void read(int component, int y, int z, float[] into) {
    if (y != rowY || z != rowZ) {
      gradient.moveTo(y, z);
      for (int x = 0; x < strains[0].length; x++) {
        gradient.inWorld(x, matrix);
        principal(matrix, principal);
        for (int k = 0; k < 3; k++) {
          strains[k][x] = (float) principal[k];
        }
      }
      rowY = y;
      rowZ = z;
    }
    System.arraycopy(strains[component], 0, into, 0, strains[0].length);
  }

  /** By how much an affine map stretches along its principal axes, largest first. */
  public static double[] stretches(Affine affine) {
    double[] matrix = new double[9];
    Arrays.setAll(matrix, i -> affine.get(i / 3, i % 3));
    double[] strains = new double[3];
    principal(matrix, strains);
    return Arrays.stream(strains).map(strain -> Math.sqrt(2 * strain + 1)).toArray();
  }

  /** By the trigonometric solution of the characteristic cubic. */
  private static void principal(double[] f, double[] into) {
    double xy = entry(f, 0, 1);
    double xz = entry(f, 0, 2);
    double yz = entry(f, 1, 2);
    double mean = (entry(f, 0, 0) + entry(f, 1, 1) + entry(f, 2, 2)) / 3;
    double xx = entry(f, 0, 0) - mean;
    double yy = entry(f, 1, 1) - mean;
    double zz = entry(f, 2, 2) - mean;
    double spread =
        Math.sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
    double determinant =
        xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    double cube = 2 * spread * spread * spread;
    double cosine = Math.cos(Math.acos(cube > 0 ? Math.clamp(determinant / cube, -1, 1) : 1) / 3);
    double sine = Math.sqrt(3 * (1 - cosine * cosine));
    into[0] = mean + 2 * spread * cosine;
    into[1] = mean - spread * (cosine - sine);
    into[2] = mean - spread * (cosine + sine);
  }

  private static double entry(double[] f, int i, int j) {
    return (f[i] * f[j] + f[3 + i] * f[3 + j] + f[6 + i] * f[6 + j] - (i == j ? 1 : 0)) / 2;
  }
}
