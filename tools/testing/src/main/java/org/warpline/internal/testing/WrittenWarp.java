package org.warpline.internal.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * A warp file and its Jacobian, by the NIfTI-1 standard and none of the product's code.
 *
 * @param indexToLps the 3x3 part of the sform, with x and y negated as in the vectors
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record WrittenWarp(int[] size, double[][] indexToLps, FloatBuffer vectors) {
  private static final int FLOAT32 = 16;

  public static WrittenWarp read(Path file) {
    ByteBuffer bytes;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      bytes = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (bytes.getShort(50) != 3 || bytes.getShort(70) != FLOAT32 || bytes.getShort(254) == 0) {
      throw new AssertionError(file + " is no field of three floats with an sform");
    }
    int[] size = {bytes.getShort(42), bytes.getShort(44), bytes.getShort(46)};
    double[][] indexToLps = new double[3][3];
    for (int i = 0; i < 9; i++) {
      indexToLps[i / 3][i % 3] = (i < 6 ? -1 : 1) * bytes.getFloat(280 + i / 3 * 16 + i % 3 * 4);
    }
    return new WrittenWarp(
        size, indexToLps, bytes.position((int) bytes.getFloat(108)).asFloatBuffer());
  }

  public long folds() {
    return jacobians().filter(determinant -> !(determinant > 0)).count();
  }

  public double jacobianMinimum() {
    return jacobians().min().orElseThrow();
  }

  /** At each voxel, by central differences, which are one-sided on the faces. */
  public DoubleStream jacobians() {
    int voxels = size[0] * size[1] * size[2];
    int[] stride = {1, size[0], size[0] * size[1]};
    return IntStream.range(0, voxels)
        .mapToDouble(
            voxel -> {
              double[][] gradient = new double[3][3];
              for (int axis = 0; axis < 3; axis++) {
                int index = voxel / stride[axis] % size[axis];
                int back = Math.min(1, index);
                int ahead = Math.min(1, size[axis] - 1 - index);
                for (int row = 0; row < 3; row++) {
                  int at = row * voxels + voxel;
                  double step =
                      vectors.get(at + ahead * stride[axis])
                          - vectors.get(at - back * stride[axis]);
                  gradient[row][axis] = indexToLps[row][axis] + step / (back + ahead);
                }
              }
              return determinant(gradient) / determinant(indexToLps);
            });
  }

  private static double determinant(double[][] m) {
    return m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1])
        - m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0])
        + m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
  }
}
