package org.warpline.internal.postprocess.pair;

import java.util.List;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.transform.GridBounds;

/** Finds labels that miss their image, which would give empty results without an error. */
public final class LabelPlacement {
  private LabelPlacement() {}

  /** Warns of each file that has no labelled voxel within its image. */
  public static void check(Originals originals, Progress progress) {
    for (Subject side : List.of(originals.fixed(), originals.moving())) {
      Subject.Labels labels = side.labels();
      if (labels != null && misses(labels.volume(), side.image().grid())) {
        progress.warn(
            labels.file()
                + ": no labelled voxel lies within "
                + side.fileName()
                + ". Check that the labels belong to it, and that both headers place them alike.");
      }
    }
  }

  private static boolean misses(LabelVolume labels, Grid image) {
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
