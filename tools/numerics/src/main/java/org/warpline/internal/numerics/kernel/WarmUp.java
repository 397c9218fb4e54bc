package org.warpline.internal.numerics.kernel;

import static org.warpline.internal.numerics.kernel.Kernels.LANES;

import java.util.concurrent.atomic.AtomicBoolean;
import org.warpline.internal.core.Shape;

/**
 * Runs the kernels on a few rows, so that they are loaded and compiled while a command still parses
 * its options and reads its files on one core.
 */
public final class WarmUp {
  private static final int LENGTH = 128;
  private static final int REPEATS = 12;
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private WarmUp() {}

  /** Only the first call does anything. */
  public static void start() {
    if (STARTED.getAndSet(true)) {
      return;
    }
    Thread.ofPlatform().daemon().name("warm-up").start(() -> run(Kernels.best()));
  }

  private static void run(Kernels kernels) {
    transform(kernels);
    interpolate(kernels);
  }

  private static void transform(Kernels kernels) {
    float[] tile = new float[2 * LENGTH * LANES];
    float[] spare = new float[tile.length];
    LineFft fft = kernels.lineFft(LENGTH);
    RowMix mix = new RowMix(LENGTH / 2);
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      kernels.copyRows(spare, 0, LANES, tile, 0, LANES, LENGTH);
      fft.transform(tile, spare, repeat % 2 == 0);
      kernels.mixRows(mix, 1, spare, tile);
    }
  }

  private static void interpolate(Kernels kernels) {
    Shape row = new Shape(LENGTH, 1, 1);
    CellGrid cells = new CellGrid(row, row);
    float[] padded = new float[Math.toIntExact(cells.padded().voxels()) + Kernels.SLACK];
    float[][] displacement = new float[3][LENGTH];
    CellPoints points = CellPoints.withRoomFor(LENGTH);
    float[] out = new float[LENGTH];
    float[] scratch = kernels.newInterpolationScratch();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      kernels.locate(cells, 0, 0, displacement, 1, points);
      kernels.interpolate(cells, padded, points, 0, LENGTH, out, scratch);
    }
  }
}
