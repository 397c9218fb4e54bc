package org.warpline.internal.numerics.fourier;

import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Domain;

/** The wave vectors of this rank's modes, and the operators that multiply by functions of them. */
public final class Waves {
  private final Domain domain;
  private final Region modes;
  private final Axis x;
  private final Axis y;
  private final Axis z;

  /** The wave numbers of some modes of one axis. */
  private static final class Axis {
    /** Zero at the Nyquist mode, where an odd function would make the field complex. */
    final float[] odd;

    final float[] squared;

    Axis(int first, int count, int length, double side) {
      odd = new float[count];
      squared = new float[count];
      for (int i = 0; i < count; i++) {
        int mode = first + i;
        double k = 2 * Math.PI / side * (2 * mode <= length ? mode : mode - length);
        odd[i] = 2 * mode == length ? 0 : (float) k;
        squared[i] = (float) (k * k);
      }
    }

    /** Stops at e^-20, so that products stay clear of the slow subnormal numbers. */
    float[] gaussian(double sigma) {
      float[] factors = new float[squared.length];
      for (int i = 0; i < factors.length; i++) {
        double exponent = 0.5 * sigma * sigma * squared[i];
        factors[i] = exponent > 20 ? 0 : (float) StrictMath.exp(-exponent);
      }
      return factors;
    }
  }

  public Waves(Domain domain, PeriodicBox box) {
    this.domain = domain;
    Shape shape = domain.shape();
    modes = Spectrum.modesOf(domain);
    x = new Axis(modes.y0(), modes.ny(), shape.nx(), box.x());
    y = new Axis(modes.x0(), modes.nx(), shape.ny(), box.y());
    z = new Axis(0, shape.nz(), shape.nz(), box.z());
  }

  /** Convolves with a Gaussian, in place; sigma is in the units of the box. */
  public void blur(Spectrum spectrum, double sigma) {
    blur(spectrum, sigma, sigma, sigma);
  }

  /** The same with a sigma for each axis. */
  public void blur(Spectrum spectrum, double sigmaX, double sigmaY, double sigmaZ) {
    float[] values = spectrum.values();
    float[] alongX = x.gaussian(sigmaX);
    float[] alongY = y.gaussian(sigmaY);
    float[] alongZ = z.gaussian(sigmaZ);
    domain
        .workers()
        .forEach(
            modes.nz(),
            (_, plane) -> {
              for (int kx = 0; kx < alongX.length; kx++) {
                int row = (plane * alongX.length + kx) * alongY.length;
                float factor = alongZ[plane / 2] * alongX[kx];
                for (int ky = 0; ky < alongY.length; ky++) {
                  values[row + ky] *= factor * alongY[ky];
                }
              }
            });
  }

  /** A new field: the operator applied to a field. */
  public VectorSpectrum apply(Symbol symbol, VectorSpectrum field) {
    VectorSpectrum result = VectorSpectrum.of(_ -> new Spectrum(domain));
    apply(symbol, field, result, 0);
    return result;
  }

  /** target = keep * target + the operator applied to a field, which may be the target. */
  public void apply(Symbol symbol, VectorSpectrum field, VectorSpectrum target, float keep) {
    float[][] from = {field.x().values(), field.y().values(), field.z().values()};
    float[][] to = {target.x().values(), target.y().values(), target.z().values()};
    float[][][] scratch = new float[domain.workers().threads()][3][modes.nx()];
    int area = modes.nx() * modes.ny();
    domain
        .workers()
        .forEach(
            modes.nz() / 2,
            (worker, kz) -> {
              float[] solenoidal = scratch[worker][1];
              float[] irrotational = scratch[worker][2];
              for (int kx = 0; kx < modes.ny(); kx++) {
                weigh(symbol, kx, kz, scratch[worker][0], solenoidal, irrotational);
                int row = 2 * kz * area + kx * modes.nx();
                applyToRow(x.odd[kx], z.odd[kz], solenoidal, irrotational, from, to, row, keep);
                applyToRow(
                    x.odd[kx], z.odd[kz], solenoidal, irrotational, from, to, row + area, keep);
              }
            });
  }

  /** Leaves in {@code irrotational} the weight b of the operator a I + b k k^T. */
  private void weigh(
      Symbol symbol, int kx, int kz, float[] squared, float[] solenoidal, float[] irrotational) {
    float[] odd = y.odd;
    float[] squaredY = y.squared;
    float others = x.squared[kx] + z.squared[kz];
    for (int ky = 0; ky < squared.length; ky++) {
      squared[ky] = others + squaredY[ky];
    }
    symbol.evaluate(squared, solenoidal, irrotational);
    // The small term avoids 0/0 where k vanishes; there b multiplies zero anyway.
    float oddOthers = x.odd[kx] * x.odd[kx] + z.odd[kz] * z.odd[kz] + 1e-12f;
    for (int ky = 0; ky < squared.length; ky++) {
      irrotational[ky] = (irrotational[ky] - solenoidal[ky]) / (oddOthers + odd[ky] * odd[ky]);
    }
  }

  private void applyToRow(
      float kx, float kz, float[] a, float[] b, float[][] from, float[][] to, int row, float keep) {
    float[] ky = y.odd;
    float[] fromX = from[0];
    float[] fromY = from[1];
    float[] fromZ = from[2];
    float[] toX = to[0];
    float[] toY = to[1];
    float[] toZ = to[2];
    boolean adding = keep != 0;
    for (int j = 0; j < ky.length; j++) {
      int i = row + j;
      float vx = fromX[i];
      float vy = fromY[i];
      float vz = fromZ[i];
      float irrotational = b[j] * (kx * vx + ky[j] * vy + kz * vz);
      float solenoidal = a[j];
      toX[i] = solenoidal * vx + irrotational * kx + (adding ? keep * toX[i] : 0);
      toY[i] = solenoidal * vy + irrotational * ky[j] + (adding ? keep * toY[i] : 0);
      toZ[i] = solenoidal * vz + irrotational * kz + (adding ? keep * toZ[i] : 0);
    }
  }
}
