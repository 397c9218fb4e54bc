package org.warpline.internal.numerics.kernel;

/**
 * CellPoints between the nodes of a grid.
 *
 * @param stencil the bits of {@link CellGrid#stencilOf}, as floats so that they travel like a field
 * @param x the position inside the cell, from 0 to 1
 */
@SuppressWarnings("ArrayRecordComponent") // a view of buffers, never compared
public record CellPoints(float[] stencil, float[] x, float[] y, float[] z) {
  public static CellPoints withRoomFor(int count) {
    int length = count + Kernels.SLACK;
    return new CellPoints(
        new float[length], new float[length], new float[length], new float[length]);
  }

  public int stencilAt(int point) {
    return Float.floatToRawIntBits(stencil[point]);
  }

  public void setStencil(int point, int index) {
    stencil[point] = Float.intBitsToFloat(index);
  }
}
