package org.warpline.internal.formats;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;

/** One step of a chain of transforms: from fixed to moving points, in RAS millimetres. */
public sealed interface Link {
  /** One affine map, or one for each volume of a series, and the grids if the file tells them. */
  record Affines(List<Affine> maps, @Nullable Grid fixedGrid, @Nullable Grid movingGrid)
      implements Link {
    public static Affines of(List<Affine> maps) {
      return new Affines(maps, null, null);
    }
  }

  /**
   * A field of displacements, whose voxels are read on demand.
   *
   * @param endsAtGrid whether points beyond the grid stay where they are, as in ITK
   */
  record Displacements(
      Path file, Grid fixedGrid, @Nullable Grid movingGrid, boolean endsAtGrid, Loader loader)
      implements Link {}

  /** Reads the three components of a displacement. */
  @FunctionalInterface
  interface Loader {
    Volume load(Scratch scratch, Progress progress);
  }

  /** The map that a file holds, if it can be inverted. */
  static Affine checked(Path file, Affine map) {
    if (!Limits.isInvertible(map)) {
      throw Failure.badFile(file, "its matrix is singular or not finite");
    }
    return map;
  }
}
