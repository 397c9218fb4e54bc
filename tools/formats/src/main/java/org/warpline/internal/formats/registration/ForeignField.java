package org.warpline.internal.formats.registration;

import java.util.Map;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;

/** Fields of three volumes that hold positions, or displacements in another space than ITK's. */
final class ForeignField {
  private ForeignField() {}

  /** The values as they are stored. */
  static Volume load(ImageHeader header, Scratch scratch, Progress progress) {
    if (Float.parseFloat(header.volume().attributes().getOrDefault(ImageHeader.UNIT_MM, "1"))
        != 1) {
      throw Failure.badFile(
          header.file(), "its grid is not in millimetres, so the unit of its values is unknown");
    }
    return ImageFiles.load(
        header,
        _ -> {
          throw Failure.badFile(
              header.file(),
              "has voxels at which the map is NaN or infinite; crop it, or give the opposite field with inverse: before it");
        },
        scratch,
        progress);
  }

  static void requireThreeVolumes(ImageHeader header) {
    if (header.components() != 3) {
      throw Failure.badFile(
          header.file(),
          "is not a displacement field: it has " + header.components() + " value(s) per voxel");
    }
  }

  /**
   * The displacements in RAS of a field whose value v at p stands for the point toWorld(v +
   * start(p)). It closes the stored values.
   */
  static Volume displacements(Volume stored, Affine start, Affine toWorld, Scratch scratch) {
    Grid grid = stored.grid();
    Affine ofVoxel = toWorld.after(start).plus(-1, Affine.IDENTITY).after(grid.voxelToWorld());
    Volume field =
        scratch.volume(new VolumeHeader(grid, 3, ImageHeader.RAS_VECTORS, "mm", Map.of()));
    int nx = grid.shape().nx();
    float[][] values = new float[3][nx];
    float[] row = new float[nx];
    try (stored) {
      for (long index = 0; index < grid.shape().voxels(); index += nx) {
        long y = index / nx % grid.shape().ny();
        long z = index / nx / grid.shape().ny();
        for (int c = 0; c < 3; c++) {
          stored.readRun(c, index, values[c], 0, nx);
        }
        for (int c = 0; c < 3; c++) {
          for (int x = 0; x < nx; x++) {
            double moved =
                toWorld.coordinate(c, values[0][x], values[1][x], values[2][x]) - toWorld.get(c, 3);
            row[x] = (float) (moved + ofVoxel.coordinate(c, x, (double) y, (double) z));
          }
          field.writeRun(c, index, row, 0, nx);
        }
      }
    }
    return field;
  }
}
