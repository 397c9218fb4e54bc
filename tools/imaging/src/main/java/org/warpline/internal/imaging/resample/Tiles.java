package org.warpline.internal.imaging.resample;

import java.util.Arrays;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;

/** Fills a grid with a product of factors. The tiles do not depend on the number of threads. */
public final class Tiles {
  static final int LONGEST = 48;

  private static final float[] ZEROS = new float[2048];

  /** Takes a finished run of tiles along x: whole rows, x fastest. */
  @FunctionalInterface
  public interface Output {
    void write(Region rows, float[] values);
  }

  private Tiles() {}

  /** Later factors are not computed where earlier ones are zero, so cheap ones go first. */
  public static void fill(Shape shape, List<Factor> factors, Output output, Workers workers) {
    int[] length = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int longest = LONGEST;
      for (Factor factor : factors) {
        longest = Math.min(longest, factor.tileLength(axis));
      }
      length[axis] = Math.ceilDiv(shape.along(axis), Math.ceilDiv(shape.along(axis), longest));
    }
    int runsAlongY = Math.ceilDiv(shape.ny(), length[1]);
    Workspace[] workspaces = new Workspace[workers.threads()];
    Arrays.setAll(workspaces, worker -> new Workspace());
    workers.forEach(
        runsAlongY * Math.ceilDiv(shape.nz(), length[2]),
        (worker, run) -> {
          int y0 = run % runsAlongY * length[1];
          int z0 = run / runsAlongY * length[2];
          int ny = Math.min(length[1], shape.ny() - y0);
          int nz = Math.min(length[2], shape.nz() - z0);
          Region rows = new Region(0, y0, z0, shape.nx(), ny, nz);
          output.write(rows, run(rows, length[0], factors, workspaces[worker]));
        });
  }

  /** The same into one array, for a small grid. */
  public static float[] toArray(Shape shape, List<Factor> factors, Workers workers) {
    float[] whole = new float[Region.whole(shape).voxels()];
    Output output =
        (rows, values) -> {
          int perPlane = rows.nx() * rows.ny();
          for (int z = 0; z < rows.nz(); z++) {
            int start = ((rows.z0() + z) * shape.ny() + rows.y0()) * shape.nx();
            System.arraycopy(values, z * perPlane, whole, start, perPlane);
          }
        };
    fill(shape, factors, output, workers);
    return whole;
  }

  /** How many source voxels along an axis one target voxel spans, in the root mean square. */
  static double footprint(Affine toSource, int axis) {
    double squares = 0;
    for (int along = 0; along < 3; along++) {
      squares += toSource.get(axis, along) * toSource.get(axis, along);
    }
    return Math.sqrt(squares);
  }

  static boolean isZero(float[] values, int count) {
    for (int from = 0; from < count; from += ZEROS.length) {
      int length = Math.min(ZEROS.length, count - from);
      if (!Arrays.equals(values, from, from + length, ZEROS, 0, length)) {
        return false;
      }
    }
    return true;
  }

  private static float[] run(Region rows, int length, List<Factor> factors, Workspace workspace) {
    float[] result = new float[rows.voxels()];
    float[] values = new float[length * rows.ny() * rows.nz()];
    for (int x0 = 0; x0 < rows.nx(); x0 += length) {
      int nx = Math.min(length, rows.nx() - x0);
      Region tile = new Region(x0, rows.y0(), rows.z0(), nx, rows.ny(), rows.nz());
      Arrays.fill(values, 1);
      for (int i = 0; i < factors.size() && !isZero(values, tile.voxels()); i++) {
        factors.get(i).multiply(tile, values, workspace);
      }
      paste(tile, values, result, rows.nx());
    }
    return result;
  }

  private static void paste(Region tile, float[] values, float[] rows, int rowLength) {
    for (int row = 0; row < tile.ny() * tile.nz(); row++) {
      System.arraycopy(values, row * tile.nx(), rows, row * rowLength + tile.x0(), tile.nx());
    }
  }
}
