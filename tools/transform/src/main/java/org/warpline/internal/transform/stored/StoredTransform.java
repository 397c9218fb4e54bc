package org.warpline.internal.transform.stored;

import org.warpline.internal.transform.WarpPair;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.transform.Transform;

/** A registration on disk, between a fixed and a moving space. Voxels are read only on demand. */
public final class StoredTransform {
  /**
   * What reading needs.
   *
   * @param misses counts the points at which a warp could not be inverted
   * @param forPoints whether a user's points are mapped, in one call, and not the voxels of a grid
   */
  public record Reading(Scratch scratch, Progress progress, LongAdder misses, boolean forPoints) {
    public static Reading ofImages(Scratch scratch, Progress progress) {
      return new Reading(scratch, progress, new LongAdder(), false);
    }

    public static Reading ofPoints(Scratch scratch, Progress progress) {
      return new Reading(scratch, progress, new LongAdder(), true);
    }

    /** For when all points have been mapped. */
    public void warnOfMisses() {
      WarpPair.warnOfMisses(misses.sum(), progress);
    }
  }

  /** One of the two spaces: its grid, if that is known, and the map from it to the other. */
  record Space(@Nullable Grid grid, Function<Reading, Transform> toOther) {
    Space then(Space next) {
      return new Space(grid, reading -> toOther.apply(reading).then(next.toOther.apply(reading)));
    }
  }

  private final Space fixed;
  private final Space moving;
  private final List<Path> files;

  StoredTransform(Space fixed, Space moving, List<Path> files) {
    this.fixed = fixed;
    this.moving = moving;
    this.files = files;
  }

  /** A result folder, an ITK affine or an ITK warp. */
  public static StoredTransform open(Path path) {
    if (Files.isDirectory(path)) {
      return ResultFolder.open(path);
    }
    boolean isAffine = ItkAffine.isAffineName(path);
    if (!isAffine && !Files.exists(path)) {
      throw Failure.badFile(path, "no such file or folder");
    }
    return isAffine ? of(path, ItkAffine.read(path)) : WarpFile.open(ItkWarp.header(path));
  }

  private static StoredTransform of(Path file, Affine affine) {
    return new StoredTransform(
        new Space(null, _ -> Transform.of(affine)),
        new Space(null, _ -> Transform.of(affine.inverse())),
        List.of(file));
  }

  /** Links from the fixed to the moving side, which is the order of ANTs and Greedy. */
  public static StoredTransform chain(List<StoredTransform> links) {
    return new StoredTransform(
        links.stream().map(link -> link.fixed).reduce(Space::then).orElseThrow(),
        links.reversed().stream().map(link -> link.moving).reduce(Space::then).orElseThrow(),
        links.stream().flatMap(link -> link.files.stream()).toList());
  }

  /** With the fixed and the moving space exchanged. */
  public StoredTransform inverted() {
    return new StoredTransform(/* fixed= */ moving, /* moving= */ fixed, files);
  }

  /** Takes fixed points to moving ones, and so pulls images from moving to fixed space. */
  public Transform toMoving(Reading reading) {
    return fixed.toOther.apply(reading);
  }

  public Transform toFixed(Reading reading) {
    return moving.toOther.apply(reading);
  }

  public Optional<Grid> fixedGrid() {
    return Optional.ofNullable(fixed.grid);
  }

  public Optional<Grid> movingGrid() {
    return Optional.ofNullable(moving.grid);
  }

  /** The files that it may read. */
  public List<Path> files() {
    return files;
  }
}
