package org.warpline.internal.postprocess;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.transform.GridBounds;

/** Finds labels that miss their image, which would give empty results without an error. */
public final class LabelPlacement {
  private LabelPlacement() {}

  /** Warns of each file that has no labelled voxel within its image. */
  public static void check(
      Originals originals,
      @Nullable Path fixedLabels,
      @Nullable Path movingLabels,
      Progress progress) {
    if (misses(originals.fixedLabels(), originals.fixed().grid())) {
      progress.warn(warning(fixedLabels, originals.fixedName()));
    }
    if (misses(originals.movingLabels(), originals.moving().grid())) {
      progress.warn(warning(movingLabels, originals.movingName()));
    }
  }

  private static String warning(@Nullable Path labels, String image) {
    return labels
        + ": no labelled voxel lies within "
        + image
        + ". Check that the labels belong to it, and that both headers place them alike.";
  }

  private static boolean misses(@Nullable LabelVolume labels, Grid image) {
    if (labels == null) {
      return false;
    }
    GridBounds bounds = new GridBounds(image);
    Volume indices = labels.indices();
    float[] row = new float[indices.shape().nx()];
    for (int z = 0; z < indices.shape().nz(); z++) {
      for (int y = 0; y < indices.shape().ny(); y++) {
        indices.rows().read(0, y, z, row);
        for (int x = 0; x < row.length; x++) {
          if (row[x] > 0) {
            double[] point = labels.grid().voxelToWorld().apply(x, y, z);
            if (bounds.contains(point[0], point[1], point[2])) {
              return false;
            }
          }
        }
      }
    }
    return true;
  }
}
