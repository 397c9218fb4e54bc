package org.warpline.internal.postprocess.cohort.model;

import static org.warpline.internal.postprocess.cohort.model.Measurements.BLOCK;

import java.util.Arrays;
import java.util.Random;
import org.warpline.internal.numerics.Workers;

/**
 * Least squares for one term at every site, with family-wise p-values from the largest |t| of each
 * permutation.
 *
 * <p>With x the term and y the data, both freed of the other terms and scaled to unit length, r =
 * x·y and t = r √(df / (1 − r²)). The null distribution follows Smith's scheme: shuffle x, free it
 * of the other terms again, and take r anew. So a permutation costs one product with the data,
 * however many covariates there are.
 */
public final class LinearModel {
  /** Shuffled regressors held at once. More take further passes over the data. */
  private static final int SHUFFLES_IN_A_PASS = 1024;

  /** A shuffle that repeats the design must tie with it, whatever the rounding. */
  private static final double TIE = 1e-5;

  /** The share of the data's length below which what is left is float rounding. */
  private static final double ROUNDING = 1e-6;

  private final Term term;
  private final int samples;
  private final int degreesOfFreedom;
  private final Basis others;
  private final double[] regressor;

  public LinearModel(Design design, Term term) {
    this.term = term;
    this.samples = design.rows().size();
    this.degreesOfFreedom = design.degreesOfFreedom();
    Basis basis = Basis.intercept(samples);
    for (Term other : design.terms()) {
      if (!other.id().equals(term.id())) {
        basis = basis.with(other.column());
      }
    }
    this.others = basis;
    this.regressor = basis.direction(term.column());
  }

  /** Fits data whose samples are the design's rows, in order. */
  public Fit fit(Measurements data, Permutations permutations, Workers workers) {
    double[] correlation = new double[data.blocks() * BLOCK];
    float[] effect = new float[correlation.length];
    float[] maxima = new float[permutations.count()];
    float[][][] rows = new float[workers.threads()][samples][BLOCK];
    Random random = new Random(permutations.seed());
    int repeats = 0;
    for (int first = 0; first < maxima.length; first += SHUFFLES_IN_A_PASS) {
      float[][] shuffles = new float[Math.min(SHUFFLES_IN_A_PASS, maxima.length - first)][samples];
      for (float[] shuffle : shuffles) {
        repeats += shuffleInto(shuffle, random) ? 1 : 0;
      }
      float[][] largest = new float[workers.threads()][shuffles.length];
      workers.forEach(
          data.blocks(),
          (worker, block) -> {
            data.read(block, rows[worker]);
            standardise(rows[worker], block * BLOCK, correlation, effect);
            LargestProducts.update(shuffles, rows[worker], largest[worker]);
          });
      for (float[] ofWorker : largest) {
        for (int i = 0; i < ofWorker.length; i++) {
          maxima[first + i] = Math.max(maxima[first + i], ofWorker[i]);
        }
      }
    }
    Arrays.sort(maxima);
    float[] t = new float[data.sites()];
    float[] p = new float[data.sites()];
    for (int site = 0; site < t.length; site++) {
      double r = correlation[site];
      t[site] =
          (float) (r * Math.sqrt(degreesOfFreedom / Math.max(1 - r * r, ROUNDING * ROUNDING)));
      p[site] = (1f + countFrom(maxima, Math.abs(r) - TIE)) / (1 + maxima.length);
    }
    return new Fit(
        term, Arrays.copyOf(effect, t.length), t, p, (1.0 + repeats) / (1 + maxima.length));
  }

  /** Draws the next shuffled regressor, and says whether it is the true one but for its sign. */
  private boolean shuffleInto(float[] into, Random random) {
    double[] shuffled = regressor.clone();
    for (int last = samples - 1; last > 0; last--) {
      int other = random.nextInt(last + 1);
      double kept = shuffled[last];
      shuffled[last] = shuffled[other];
      shuffled[other] = kept;
    }
    double[] direction = others.direction(shuffled);
    for (int sample = 0; sample < samples; sample++) {
      into[sample] = (float) direction[sample];
    }
    return Math.abs(Basis.dot(direction, regressor)) > 1 - TIE;
  }

  /** Frees a block of the other terms, scales it to unit length, and notes its fit. */
  private void standardise(float[][] rows, int firstSite, double[] correlation, float[] effect) {
    double[][] shares =
        others.columns().stream().map(column -> product(column, rows)).toArray(double[][]::new);
    double[] along = product(regressor, rows);
    double[] totalSquares = new double[BLOCK];
    double[] restSquares = new double[BLOCK];
    double[] rest = new double[BLOCK];
    for (int sample = 0; sample < samples; sample++) {
      float[] row = rows[sample];
      for (int site = 0; site < BLOCK; site++) {
        rest[site] = row[site];
        totalSquares[site] += rest[site] * rest[site];
      }
      for (int column = 0; column < shares.length; column++) {
        double weight = others.columns().get(column)[sample];
        double[] share = shares[column];
        for (int site = 0; site < BLOCK; site++) {
          rest[site] -= weight * share[site];
        }
      }
      for (int site = 0; site < BLOCK; site++) {
        restSquares[site] += rest[site] * rest[site];
        row[site] = (float) rest[site];
      }
    }
    double regressorLength = Basis.dot(regressor, term.column());
    float[] scale = new float[BLOCK];
    for (int site = 0; site < BLOCK; site++) {
      if (restSquares[site] > ROUNDING * ROUNDING * totalSquares[site]) {
        double length = Math.sqrt(restSquares[site]);
        scale[site] = (float) (1 / length);
        correlation[firstSite + site] = along[site] / length;
        effect[firstSite + site] = (float) (along[site] / regressorLength);
      }
    }
    for (float[] row : rows) {
      for (int site = 0; site < BLOCK; site++) {
        row[site] *= scale[site];
      }
    }
  }

  private static double[] product(double[] column, float[][] rows) {
    double[] sums = new double[BLOCK];
    for (int sample = 0; sample < column.length; sample++) {
      float[] row = rows[sample];
      double weight = column[sample];
      for (int site = 0; site < BLOCK; site++) {
        sums[site] += weight * row[site];
      }
    }
    return sums;
  }

  /** How many of the sorted values are at least the threshold. */
  private static int countFrom(float[] sorted, double threshold) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < threshold) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return sorted.length - low;
  }
}
