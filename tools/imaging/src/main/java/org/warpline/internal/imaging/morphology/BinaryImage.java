package org.warpline.internal.imaging.morphology;

import java.util.function.IntPredicate;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;

/** A set of voxels of a small grid, x fastest. Lengths are in voxels, which are taken as cubes. */
public final class BinaryImage {
  private final Shape shape;
  private final boolean[] inside;

  /** The voxels whose index passes a test. */
  public BinaryImage(Shape shape, IntPredicate test) {
    this.shape = shape;
    this.inside = new boolean[Region.whole(shape).voxels()];
    for (int i = 0; i < inside.length; i++) {
      inside[i] = test.test(i);
    }
  }

  public boolean has(int index) {
    return inside[index];
  }

  public int count() {
    int count = 0;
    for (boolean voxel : inside) {
      count += voxel ? 1 : 0;
    }
    return count;
  }

  public BinaryImage and(IntPredicate test) {
    return new BinaryImage(shape, i -> inside[i] && test.test(i));
  }

  public BinaryImage complement() {
    return new BinaryImage(shape, i -> !inside[i]);
  }

  public BinaryImage dilated(double radius) {
    float[] distances = distances();
    return new BinaryImage(shape, i -> distances[i] <= radius);
  }

  /** The faces of the grid erode nothing. */
  public BinaryImage eroded(double radius) {
    return complement().dilated(radius).complement();
  }

  /** The parts of this set, joined by faces, that reach a face of the grid. */
  public BinaryImage connectedToFaces() {
    boolean[] reached = new boolean[inside.length];
    int[] queue = new int[inside.length];
    int end = 0;
    for (int i = 0; i < inside.length; i++) {
      if (inside[i] && isOnFace(i)) {
        reached[i] = true;
        queue[end++] = i;
      }
    }
    for (int next = 0; next < end; next++) {
      int at = queue[next];
      for (int axis = 0, stride = 1; axis < 3; stride *= shape.along(axis++)) {
        int position = at / stride % shape.along(axis);
        int below = position > 0 ? at - stride : at;
        int above = position + 1 < shape.along(axis) ? at + stride : at;
        for (int neighbour = below; neighbour <= above; neighbour += stride) {
          if (inside[neighbour] && !reached[neighbour]) {
            reached[neighbour] = true;
            queue[end++] = neighbour;
          }
        }
      }
    }
    return new BinaryImage(shape, i -> reached[i]);
  }

  private boolean isOnFace(int index) {
    int x = index % shape.nx();
    int y = index / shape.nx() % shape.ny();
    int z = index / (shape.nx() * shape.ny());
    return x == 0
        || y == 0
        || z == 0
        || x == shape.nx() - 1
        || y == shape.ny() - 1
        || z == shape.nz() - 1;
  }

  /** 1 inside and 0 outside. */
  public float[] indicator() {
    float[] values = new float[inside.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = inside[i] ? 1 : 0;
    }
    return values;
  }

  /** The Euclidean distance of each voxel to the set; beyond the grid's size if it is empty. */
  public float[] distances() {
    float far = shape.nx() + shape.ny() + shape.nz();
    float[] squares = new float[inside.length];
    for (int i = 0; i < squares.length; i++) {
      squares[i] = inside[i] ? 0 : far * far;
    }
    for (int axis = 0, stride = 1; axis < 3; stride *= shape.along(axis++)) {
      LowerEnvelope envelope = new LowerEnvelope(shape.along(axis), stride);
      for (int sheet = 0; sheet < squares.length; sheet += stride * shape.along(axis)) {
        for (int start = sheet; start < sheet + stride; start++) {
          envelope.replace(squares, start);
        }
      }
    }
    for (int i = 0; i < squares.length; i++) {
      squares[i] = (float) Math.sqrt(squares[i]);
    }
    return squares;
  }

  /** min over q of f(q) + (p - q)² along a line, after Felzenszwalb and Huttenlocher. */
  private static final class LowerEnvelope {
    private final int stride;
    private final int[] vertices;
    private final float[] heights;
    private final float[] startsAt;

    LowerEnvelope(int length, int stride) {
      this.stride = stride;
      this.vertices = new int[length];
      this.heights = new float[length];
      this.startsAt = new float[length];
    }

    void replace(float[] values, int start) {
      int last = -1;
      for (int q = 0; q < vertices.length; q++) {
        float height = values[start + q * stride];
        float crossing = Float.NEGATIVE_INFINITY;
        for (; last >= 0; last--) {
          int v = vertices[last];
          crossing = (height - heights[last] + (q * q - v * v)) / (2 * (q - v));
          if (crossing > startsAt[last]) {
            break;
          }
        }
        vertices[++last] = q;
        heights[last] = height;
        startsAt[last] = crossing;
      }
      for (int p = vertices.length - 1; p >= 0; p--) {
        while (startsAt[last] > p) {
          last--;
        }
        values[start + p * stride] = heights[last] + (p - vertices[last]) * (p - vertices[last]);
      }
    }
  }
}
