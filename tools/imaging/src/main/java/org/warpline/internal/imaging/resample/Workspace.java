package org.warpline.internal.imaging.resample;

import java.util.Arrays;

/** Numbered buffers that one thread reuses from tile to tile. */
public final class Workspace {
  private float[][] buffers = new float[0][];

  /** A buffer of at least this length, with any content. */
  float[] buffer(int number, int length) {
    if (number >= buffers.length) {
      int had = buffers.length;
      buffers = Arrays.copyOf(buffers, number + 1);
      Arrays.fill(buffers, had, number + 1, new float[0]);
    }
    if (buffers[number].length < length) {
      buffers[number] = new float[length + length / 8];
    }
    return buffers[number];
  }
}
