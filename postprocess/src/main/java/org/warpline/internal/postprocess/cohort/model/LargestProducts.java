package org.warpline.internal.postprocess.cohort.model;

import static org.warpline.internal.postprocess.cohort.model.Measurements.BLOCK;

import java.util.Arrays;

/** The matrix product in which a permutation test spends its time. The JIT vectorises it. */
final class LargestProducts {
  /** Regressors that share each load of four data rows, which then stay in the cache. */
  private static final int TILE = 8;

  private LargestProducts() {}

  /**
   * Raises largest[k] to the largest |Σ regressors[k][sample] · rows[sample][site]| of any site. If
   * there are maps, each sum also goes to maps[k][offset + site].
   */
  static void update(
      float[][] regressors, float[][] rows, float[] largest, float[][] maps, int offset) {
    float[][] sums = new float[TILE][BLOCK];
    for (int first = 0; first < regressors.length; first += TILE) {
      int count = Math.min(TILE, regressors.length - first);
      int sample = 0;
      for (; sample + 4 <= rows.length; sample += 4) {
        for (int k = 0; k < count; k++) {
          addFour(regressors[first + k], rows, sample, sums[k]);
        }
      }
      for (; sample < rows.length; sample++) {
        for (int k = 0; k < count; k++) {
          addOne(regressors[first + k][sample], rows[sample], sums[k]);
        }
      }
      for (int k = 0; k < count; k++) {
        largest[first + k] = Math.max(largest[first + k], largestMagnitude(sums[k]));
        if (maps.length > 0) {
          System.arraycopy(sums[k], 0, maps[first + k], offset, BLOCK);
        }
        Arrays.fill(sums[k], 0);
      }
    }
  }

  private static void addFour(float[] weights, float[][] rows, int sample, float[] sums) {
    float w0 = weights[sample];
    float w1 = weights[sample + 1];
    float w2 = weights[sample + 2];
    float w3 = weights[sample + 3];
    float[] r0 = rows[sample];
    float[] r1 = rows[sample + 1];
    float[] r2 = rows[sample + 2];
    float[] r3 = rows[sample + 3];
    for (int site = 0; site < sums.length; site++) {
      sums[site] += (w0 * r0[site] + w1 * r1[site]) + (w2 * r2[site] + w3 * r3[site]);
    }
  }

  private static void addOne(float weight, float[] row, float[] sums) {
    for (int site = 0; site < sums.length; site++) {
      sums[site] += weight * row[site];
    }
  }

  private static float largestMagnitude(float[] values) {
    float largest = 0;
    for (float value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }
}
