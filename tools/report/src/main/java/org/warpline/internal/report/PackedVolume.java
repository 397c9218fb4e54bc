package org.warpline.internal.report;

import java.util.function.DoubleToIntFunction;
import java.util.zip.Deflater;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.VolumeSource;

/**
 * Voxels of seven bits, packed for a page; volumes.js unpacks them.
 *
 * <p>Each voxel is predicted from the three before it in its slice, by the median rule of JPEG-LS.
 * A byte below 128 is the error modulo 128, and a byte of 128 + n stands for n + 1 voxels without
 * error. Those bytes get Huffman codes alone: a search for repeats takes long and finds few.
 *
 * @param data a zlib stream
 */
public record PackedVolume(String name, Embedded data) {
  public static final int CODES = 128;

  /** Packs a volume's first component, by a function from its values to codes below 128. */
  public static PackedVolume of(String name, VolumeSource volume, DoubleToIntFunction code) {
    Shape shape = volume.grid().shape();
    VolumeSource.Rows rows = volume.rows();
    float[] values = new float[shape.nx()];
    // Both rows have a 0 before their first voxel.
    int[][] codes = new int[2][1 + shape.nx()];
    byte[] errors = new byte[Math.toIntExact(shape.voxels())];
    int length = 0;
    for (int row = 0; row < shape.ny() * shape.nz(); row++) {
      rows.read(0, row % shape.ny(), row / shape.ny(), values);
      quantise(values, code, codes[row % 2]);
      length = addErrors(codes[row % 2], codes[1 - row % 2], errors, length);
    }
    Deflater deflater = new Deflater();
    deflater.setStrategy(Deflater.HUFFMAN_ONLY);
    return new PackedVolume(name, new Embedded(Png.deflate(deflater, errors, length)));
  }

  private static void quantise(float[] values, DoubleToIntFunction code, int[] into) {
    for (int x = 0; x < values.length; x++) {
      into[x + 1] = x > 0 && values[x] == values[x - 1] ? into[x] : code.applyAsInt(values[x]);
    }
  }

  private static int addErrors(int[] row, int[] above, byte[] errors, int start) {
    int length = start;
    for (int x = 1; x < row.length; x++) {
      int left = row[x - 1];
      int up = above[x];
      int predicted =
          Math.max(Math.min(left, up), Math.min(Math.max(left, up), left + up - above[x - 1]));
      if (row[x] != predicted) {
        errors[length++] = (byte) (row[x] - predicted & CODES - 1);
      } else if (length > 0 && errors[length - 1] < -1) {
        errors[length - 1]++;
      } else {
        errors[length++] = (byte) CODES;
      }
    }
    return length;
  }
}
