package org.warpline.internal.formats;

import java.nio.file.Path;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;

/** The most that a file may claim. Readers check these before they allocate anything. */
public final class Limits {
  public static final int VOXELS_PER_AXIS = 100_000;

  /** One plane must fit in an array: 16,384 squared. */
  public static final int VOXELS_PER_PLANE = 1 << 28;

  /** Voxels times components: 4,096 cubed. */
  public static final long VALUES = 1L << 36;

  public static final int COMPONENTS = 100_000;

  /** All that comes before the voxels, NIfTI extensions included. */
  public static final int HEADER_BYTES = 64 << 20;

  /** What is parsed in memory: text headers, transform files and Arrow metadata. */
  public static final int METADATA_BYTES = 4 << 20;

  /** Distinct ids in a label image, not counting the background. */
  public static final int LABELS = 65_535;

  private Limits() {}

  /** The shape that a header claims, if it is that of a volume within the limits. */
  public static Shape checkedShape(Path file, long nx, long ny, long nz, long components) {
    String size = nx + "x" + ny + "x" + nz + (components == 1 ? "" : "x" + components);
    if (nx < 1 || ny < 1 || nz < 1 || components < 1) {
      throw Failure.badFile(file, "its header gives the impossible size " + size);
    }
    if (Math.max(nx, Math.max(ny, nz)) > VOXELS_PER_AXIS) {
      throw exceeded(file, size, VOXELS_PER_AXIS + " voxels along an axis");
    }
    if (nx * ny > VOXELS_PER_PLANE) {
      throw exceeded(file, size, VOXELS_PER_PLANE + " voxels in a plane");
    }
    if (components > COMPONENTS) {
      throw exceeded(file, size, COMPONENTS + " time points or components");
    }
    if (nx * ny * nz * components > VALUES) {
      throw exceeded(file, size, VALUES + " voxels in a file");
    }
    return new Shape((int) nx, (int) ny, (int) nz);
  }

  public static void require3d(Path file, Shape shape) {
    if (Math.min(shape.nx(), Math.min(shape.ny(), shape.nz())) == 1) {
      throw Failure.badFile(file, "is a 2D image of " + shape + " voxels; Warpline needs 3D ones");
    }
  }

  /** The grid that a header claims, if its matrix can be inverted. */
  public static Grid checkedGrid(Path file, Shape shape, Affine voxelToWorld) {
    if (!isInvertible(voxelToWorld)) {
      throw Failure.badFile(
          file, "its voxel-to-world matrix is singular or not finite: " + voxelToWorld);
    }
    return new Grid(shape, voxelToWorld);
  }

  /** Whether a map is finite, also in single precision, and its axes span space. */
  public static boolean isInvertible(Affine map) {
    for (double entry : map.toArray()) {
      if (!Float.isFinite((float) entry)) {
        return false;
      }
    }
    double boxVolume = map.columnLength(0) * map.columnLength(1) * map.columnLength(2);
    return boxVolume > 1e-36 && Math.abs(map.determinant()) > 1e-6 * boxVolume;
  }

  private static Failure exceeded(Path file, String size, String limit) {
    return Failure.badFile(file, "its header claims " + size + " voxels; the limit is " + limit);
  }
}
