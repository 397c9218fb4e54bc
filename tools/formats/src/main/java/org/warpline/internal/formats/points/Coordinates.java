package org.warpline.internal.formats.points;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.registration.VolumeGeometry;

/** The system that a file's points are in. */
public enum Coordinates {
  RAS,
  LPS,
  /** FreeSurfer's surface RAS, whose origin is the middle of a volume. */
  TKR;

  /** What a file states, unless the user contradicts it. */
  static Coordinates agreed(Path file, Coordinates stated, @Nullable Coordinates asked) {
    if (asked != null && asked != stated) {
      throw Failure.badFile(
          file, "says that its points are in " + stated + ". Leave out --coordinates.");
    }
    return stated;
  }

  /**
   * The map to the world.
   *
   * @param volume the grid that a surface was made from, if its file tells it
   */
  Affine toRas(Path file, @Nullable Grid volume) {
    if (this != TKR) {
      return this == RAS ? Affine.IDENTITY : Affine.scaling(-1, -1, 1);
    }
    if (volume == null) {
      throw Failure.badFile(
          file, "holds no volume geometry of FreeSurfer, which --coordinates tkr needs");
    }
    return VolumeGeometry.surfaceToWorld(volume);
  }
}
