package org.warpline.internal.numerics.fourier;

import static org.warpline.internal.numerics.kernel.Kernels.LANES;

import java.util.Arrays;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.numerics.kernel.LineFft;
import org.warpline.internal.numerics.kernel.RowMix;

/** One thread's batch of lines, on its way from an array, through transforms, to an array. */
final class Tile {
  private final Kernels kernels;
  private float[] rows;
  private float[] spare;

  Tile(Kernels kernels, int longestLine) {
    this.kernels = kernels;
    rows = new float[2 * (longestLine + 1) * LANES];
    spare = new float[rows.length];
  }

  /** Takes real lines that lie side by side, with {@code step} from point to point. */
  void load(float[] from, int at, int step, int points, int lines) {
    copy(from, at, step, rows, 0, LANES, points, lines);
  }

  void store(float[] to, int at, int step, int points, int lines) {
    copy(rows, 0, LANES, to, at, step, points, lines);
  }

  /** Takes complex lines that lie side by side, their imaginary parts {@code part} further on. */
  void loadComplex(float[] from, int at, int step, int part, int points, int lines) {
    copy(from, at, step, rows, 0, 2 * LANES, points, lines);
    copy(from, at + part, step, rows, LANES, 2 * LANES, points, lines);
  }

  void storeComplex(float[] to, int at, int step, int part, int points, int lines) {
    copy(rows, 0, 2 * LANES, to, at, step, points, lines);
    copy(rows, LANES, 2 * LANES, to, at + part, step, points, lines);
  }

  /** Takes real lines that lie end to end. */
  void loadAcross(float[] from, int at, int points, int lines) {
    float[] tile = rows;
    for (int line = 0; line < lines; line++) {
      int start = at + line * points;
      for (int i = 0; i < points; i++) {
        tile[i * LANES + line] = from[start + i];
      }
    }
  }

  void storeAcross(float[] to, int at, int points, int lines) {
    float[] tile = rows;
    for (int line = 0; line < lines; line++) {
      int start = at + line * points;
      for (int i = 0; i < points; i++) {
        to[start + i] = tile[i * LANES + line];
      }
    }
  }

  /** Takes complex lines that lie end to end. */
  void loadComplexAcross(float[] from, int at, int part, int points, int lines) {
    float[] tile = rows;
    for (int line = 0; line < lines; line++) {
      int start = at + line * points;
      for (int i = 0; i < points; i++) {
        tile[2 * i * LANES + line] = from[start + i];
        tile[2 * i * LANES + LANES + line] = from[start + part + i];
      }
    }
  }

  void storeComplexAcross(float[] to, int at, int part, int points, int lines) {
    float[] tile = rows;
    for (int line = 0; line < lines; line++) {
      int start = at + line * points;
      for (int i = 0; i < points; i++) {
        to[start + i] = tile[2 * i * LANES + line];
        to[start + part + i] = tile[2 * i * LANES + LANES + line];
      }
    }
  }

  void clearRow(int row) {
    Arrays.fill(rows, row * LANES, (row + 1) * LANES, 0);
  }

  void transform(LineFft fft, boolean inverse) {
    fft.transform(rows, spare, inverse);
    swap();
  }

  void mix(RowMix mix, float scale) {
    kernels.mixRows(mix, scale, rows, spare);
    swap();
  }

  private void swap() {
    float[] done = spare;
    spare = rows;
    rows = done;
  }

  private void copy(
      float[] from,
      int fromAt,
      int fromStep,
      float[] to,
      int toAt,
      int toStep,
      int count,
      int lines) {
    if (lines == LANES) {
      kernels.copyRows(from, fromAt, fromStep, to, toAt, toStep, count);
      return;
    }
    for (int line = 0; line < lines; line++) {
      for (int row = 0; row < count; row++) {
        to[toAt + row * toStep + line] = from[fromAt + row * fromStep + line];
      }
    }
  }
}
