package org.warpline.internal.transform.stored;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.transform.Transform;

/** A registration on disk, between a fixed and a moving space. Voxels are read only on demand. */
public interface StoredTransform {
  /**
   * What reading needs.
   *
   * @param misses counts the points at which a warp could not be inverted
   * @param forPoints whether a user's points are mapped, in one call, and not the voxels of a grid
   */
  record Reading(Scratch scratch, Progress progress, LongAdder misses, boolean forPoints) {
    public static Reading ofImages(Scratch scratch, Progress progress) {
      return new Reading(scratch, progress, new LongAdder(), false);
    }

    public static Reading ofPoints(Scratch scratch, Progress progress) {
      return new Reading(scratch, progress, new LongAdder(), true);
    }
  }

  /** Takes fixed points to moving ones, and so pulls images from moving to fixed space. */
  Transform toMoving(Reading reading);

  Transform toFixed(Reading reading);

  Optional<Grid> fixedGrid();

  Optional<Grid> movingGrid();

  /** The files that it may read. */
  List<Path> files();

  /** A result folder, an ITK affine or an ITK warp. */
  static StoredTransform open(Path path) {
    if (Files.isDirectory(path)) {
      return ResultFolder.open(path);
    }
    boolean isAffine = ItkAffine.isAffineName(path);
    if (!isAffine && !Files.exists(path)) {
      throw Failure.badFile(path, "no such file or folder");
    }
    return isAffine
        ? new AffineFile(path, ItkAffine.read(path))
        : new WarpFile(ItkWarp.header(path));
  }

  /** Links from the fixed to the moving side, which is the order of ANTs and Greedy. */
  static StoredTransform chain(List<StoredTransform> links) {
    return new Chain(List.copyOf(links));
  }

  /** With the fixed and the moving space exchanged. */
  default StoredTransform inverted() {
    return new Inverted(this);
  }
}
