package org.warpline.internal.postprocess.cohort.model;

import static org.warpline.internal.postprocess.cohort.model.Measurements.BLOCK;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Workers;

/**
 * Least squares for one term at every site, with family-wise p-values from the largest |t| of each
 * permutation.
 *
 * <p>With x the term and y the data, both freed of the other terms and scaled to unit length, r =
 * x·y and t = r √(df / (1 − r²)). The null distribution follows Smith's scheme: shuffle x, free it
 * of the other terms again, and take r anew. So a permutation costs one product with the data,
 * however many covariates there are.
 *
 * <p>In a small cohort the largest |t| of a shuffle comes from some site whose variance is tiny by
 * chance, and hides real effects. So the test may moderate t: each site's sum of squares gets a few
 * degrees of freedom of the median variance added. No shuffle changes that amount.
 */
public final class LinearModel {
  /** Shuffled regressors held at once. More take further passes over the data. */
  private static final int SHUFFLES_IN_A_PASS = 1024;

  /** A shuffle that repeats the design must tie with it, whatever the rounding. */
  private static final double TIE = 1e-5;

  /** The fraction of a sum of squares below which what is left is float rounding. */
  private static final double ROUNDING = 1e-12;

  private final ModelTerm term;
  private final int samples;
  private final int degreesOfFreedom;
  private final int borrowedDegrees;
  private final Basis others;
  private final double[] regressor;

  /** With no borrowed degrees of freedom, the test is on the plain t. */
  public LinearModel(Design design, ModelTerm term, int borrowedDegrees) {
    this.borrowedDegrees = borrowedDegrees;
    this.term = term;
    this.samples = design.rows().size();
    this.degreesOfFreedom = design.degreesOfFreedom();
    Basis basis = Basis.intercept(samples);
    for (ModelTerm other : design.terms()) {
      if (!other.id().equals(term.id())) {
        basis = basis.with(other.column());
      }
    }
    this.others = basis;
    this.regressor = basis.direction(term.column());
  }

  /** Fits data whose samples are the design's rows, in order. */
  public Fit fit(Measurements data, Permutations permutations, Workers workers) {
    return fit(data, permutations, null, workers);
  }

  /** The same, and with neighbours also TFCE of the moderated t, from the same shuffles. */
  public Fit fit(
      Measurements data,
      Permutations permutations,
      @Nullable Neighbours neighbours,
      Workers workers) {
    double[] along = new double[data.blocks() * BLOCK];
    double[] squares = new double[along.length];
    float[][][] rows = new float[workers.threads()][samples][BLOCK];
    workers.forEach(
        data.blocks(),
        (worker, block) -> {
          data.read(block, rows[worker]);
          System.arraycopy(product(regressor, rows[worker]), 0, along, block * BLOCK, BLOCK);
          System.arraycopy(removeOthers(rows[worker]), 0, squares, block * BLOCK, BLOCK);
        });
    float[] scales = scales(squares);
    Enhancement enhancement =
        neighbours == null
            ? null
            : new Enhancement(
                neighbours,
                degreesOfFreedom,
                Math.min(SHUFFLES_IN_A_PASS, permutations.count()),
                workers);
    float[][] maps = enhancement == null ? new float[0][] : enhancement.maps();
    Function<float[][], float[]> pass =
        shuffles -> largest(shuffles, data, scales, rows, maps, workers);
    NullDistribution chance = shuffle(permutations, pass, enhancement);
    int sites = data.sites();
    double smallestP = (1.0 + chance.repeats) / (1 + permutations.count());
    Fit.Enhanced tfce =
        enhancement == null ? null : enhanced(pass, enhancement, chance.tfce, sites);
    Fit fit = new Fit(term, new float[sites], new float[sites], new float[sites], smallestP, tfce);
    double regressorLength = Basis.dot(regressor, term.column());
    for (int site = 0; site < sites; site++) {
      double r = along[site] * scales[site];
      fit.familywiseP()[site] = familywiseP(chance.r, Math.abs(r) - TIE);
      if (squares[site] > 0) {
        double rest = Math.max(squares[site] - along[site] * along[site], ROUNDING * squares[site]);
        fit.t()[site] = (float) (along[site] / Math.sqrt(rest / degreesOfFreedom));
        fit.effect()[site] = (float) (along[site] / regressorLength);
      }
    }
    return fit;
  }

  /** The largest |r| and TFCE of each shuffle, sorted, and how many shuffles repeat the design. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record NullDistribution(float[] r, float[] tfce, int repeats) {}

  private NullDistribution shuffle(
      Permutations permutations,
      Function<float[][], float[]> pass,
      @Nullable Enhancement enhancement) {
    float[] r = new float[permutations.count()];
    float[] tfce = new float[r.length];
    Random random = new Random(permutations.seed());
    int atOnce = enhancement == null ? SHUFFLES_IN_A_PASS : enhancement.maps().length;
    int repeats = 0;
    for (int first = 0; first < r.length; first += atOnce) {
      float[][] shuffles = new float[Math.min(atOnce, r.length - first)][samples];
      for (float[] shuffle : shuffles) {
        repeats += shuffleInto(shuffle, random) ? 1 : 0;
      }
      System.arraycopy(pass.apply(shuffles), 0, r, first, shuffles.length);
      if (enhancement != null) {
        System.arraycopy(enhancement.largest(shuffles.length), 0, tfce, first, shuffles.length);
      }
    }
    Arrays.sort(r);
    Arrays.sort(tfce);
    return new NullDistribution(r, tfce, repeats);
  }

  /** The true regressor takes the shuffles' path, so that it is rounded as they are. */
  private Fit.Enhanced enhanced(
      Function<float[][], float[]> pass, Enhancement enhancement, float[] maxima, int sites) {
    float[][] unshuffled = new float[1][samples];
    for (int sample = 0; sample < samples; sample++) {
      unshuffled[0][sample] = (float) regressor[sample];
    }
    var _ = pass.apply(unshuffled);
    enhancement.largest(1);
    Fit.Enhanced found =
        new Fit.Enhanced(Arrays.copyOf(enhancement.maps()[0], sites), new float[sites]);
    for (int site = 0; site < sites; site++) {
      found.familywiseP()[site] = familywiseP(maxima, Math.abs(found.scores()[site]) * (1 - TIE));
    }
    return found;
  }

  private static float familywiseP(float[] sortedMaxima, double observed) {
    return (1f + countFrom(sortedMaxima, observed)) / (1 + sortedMaxima.length);
  }

  /** One over each site's length, moderated; 0 where the data never vary. */
  private float[] scales(double[] squares) {
    double[] sorted = Arrays.stream(squares).filter(sum -> sum > 0).sorted().toArray();
    double medianVariance =
        sorted.length == 0 ? 0 : sorted[sorted.length / 2] / (degreesOfFreedom + 1);
    float[] scales = new float[squares.length];
    for (int site = 0; site < scales.length; site++) {
      if (squares[site] > 0) {
        scales[site] = (float) (1 / Math.sqrt(squares[site] + borrowedDegrees * medianVariance));
      }
    }
    return scales;
  }

  /** The largest |r| of each shuffle, in one pass over the data. Any maps get all of r. */
  private float[] largest(
      float[][] shuffles,
      Measurements data,
      float[] scales,
      float[][][] rows,
      float[][] maps,
      Workers workers) {
    float[][] largest = new float[workers.threads()][shuffles.length];
    workers.forEach(
        data.blocks(),
        (worker, block) -> {
          data.read(block, rows[worker]);
          removeOthers(rows[worker]);
          for (float[] row : rows[worker]) {
            for (int site = 0; site < BLOCK; site++) {
              row[site] *= scales[block * BLOCK + site];
            }
          }
          LargestProducts.update(shuffles, rows[worker], largest[worker], maps, block * BLOCK);
        });
    for (float[] ofWorker : largest) {
      for (int i = 0; i < ofWorker.length; i++) {
        largest[0][i] = Math.max(largest[0][i], ofWorker[i]);
      }
    }
    return largest[0];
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

  /** Frees a block of the other terms, and returns each site's sum of squares. */
  private double[] removeOthers(float[][] rows) {
    double[][] projections =
        others.columns().stream().map(column -> product(column, rows)).toArray(double[][]::new);
    double[] totalSquares = new double[BLOCK];
    double[] restSquares = new double[BLOCK];
    double[] rest = new double[BLOCK];
    for (int sample = 0; sample < samples; sample++) {
      float[] row = rows[sample];
      for (int site = 0; site < BLOCK; site++) {
        rest[site] = row[site];
        totalSquares[site] += rest[site] * rest[site];
      }
      for (int column = 0; column < projections.length; column++) {
        double weight = others.columns().get(column)[sample];
        double[] projection = projections[column];
        for (int site = 0; site < BLOCK; site++) {
          rest[site] -= weight * projection[site];
        }
      }
      for (int site = 0; site < BLOCK; site++) {
        restSquares[site] += rest[site] * rest[site];
        row[site] = (float) rest[site];
      }
    }
    for (int site = 0; site < BLOCK; site++) {
      restSquares[site] = restSquares[site] > ROUNDING * totalSquares[site] ? restSquares[site] : 0;
    }
    return restSquares;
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
