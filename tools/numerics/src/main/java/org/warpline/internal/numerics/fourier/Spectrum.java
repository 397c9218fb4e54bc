package org.warpline.internal.numerics.fourier;

import java.util.Arrays;
import org.warpline.internal.core.Region;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Pooled;

/** The Fourier coefficients of a real field, laid out as {@code Pencils.modes} says. */
public final class Spectrum extends Pooled {
  private static final int COLUMNS_PER_ITEM = 1024;

  /** Starts with arbitrary contents. */
  public Spectrum(Domain domain) {
    super(domain, modesOf(domain).voxels());
  }

  /** The coefficients that this rank holds. */
  public static Region modesOf(Domain domain) {
    return domain.pencils().modes(domain.ranks().rank());
  }

  public static Spectrum zero(Domain domain) {
    Spectrum zero = new Spectrum(domain);
    zero.fill(0);
    return zero;
  }

  /**
   * The mean of the sum of products of pairs of fields, by Parseval's identity. Lines along kz,
   * which no partition cuts, are summed in order and in double precision; their sums add exactly.
   */
  public static double meanProduct(Spectrum[] left, Spectrum[] right) {
    Domain domain = left[0].domain();
    Region modes = modesOf(domain);
    int columns = modes.nx() * modes.ny();
    int ny = domain.shape().ny();
    double[][] scratch = new double[domain.workers().threads()][COLUMNS_PER_ITEM];
    return domain.total(
        Math.ceilDiv(columns, COLUMNS_PER_ITEM),
        (worker, item, total) -> {
          int first = item * COLUMNS_PER_ITEM;
          int count = Math.min(COLUMNS_PER_ITEM, columns - first);
          double[] sums = scratch[worker];
          Arrays.fill(sums, 0);
          for (int pair = 0; pair < left.length; pair++) {
            for (int plane = 0; plane < modes.nz(); plane++) {
              int at = plane * columns + first;
              addProducts(left[pair].values(), right[pair].values(), at, count, sums);
            }
          }
          for (int i = 0; i < count; i++) {
            int ky = modes.x0() + (first + i) % modes.nx();
            // Every other mode stands for its mirror image too.
            total.add(ky == 0 || 2 * ky == ny ? sums[i] : 2 * sums[i]);
          }
        });
  }

  private static void addProducts(float[] a, float[] b, int at, int count, double[] sums) {
    for (int i = 0; i < count; i++) {
      sums[i] += (double) a[at + i] * b[at + i];
    }
  }
}
