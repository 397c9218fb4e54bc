package org.warpline.internal.transform.stored;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.registration.TransformFiles;
import org.warpline.internal.formats.registration.TransformName;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.WarpPair;

/** A registration on disk, between a fixed and a moving space. Voxels are read only on demand. */
public final class StoredTransform {
  /**
   * What reading needs.
   *
   * @param misses counts the points at which a warp could not be inverted
   * @param forPoints whether a user's points are mapped, in one call, and not the voxels of a grid
   */
  public record Reading(Scratch scratch, Progress progress, LongAdder misses, boolean forPoints) {
    public static Reading ofPoints(Scratch scratch, Progress progress) {
      return new Reading(scratch, progress, new LongAdder(), true);
    }

    /** For when all points have been mapped. */
    public void warnOfMisses() {
      WarpPair.warnOfMisses(misses.sum(), progress);
    }
  }

  /**
   * One of the two spaces: its grid, if that is known, and the map from it to the other.
   *
   * @param toOther reads the map, which may differ from one volume of a series to the next
   * @param affine the same map, if it is a single affine one
   */
  record Space(
      @Nullable Grid grid,
      Function<Reading, IntFunction<Transform>> toOther,
      @Nullable Affine affine) {
    static Space of(@Nullable Grid grid, Function<Reading, Transform> toOther) {
      return new Space(grid, toOther.andThen(map -> _ -> map), null);
    }

    static Space of(@Nullable Grid grid, List<Affine> maps) {
      Affine only = maps.size() == 1 ? maps.getFirst() : null;
      return new Space(
          grid, _ -> volume -> Transform.of(only != null ? only : maps.get(volume)), only);
    }

    Space then(Space next) {
      return new Space(
          grid,
          reading -> {
            IntFunction<Transform> first = toOther.apply(reading);
            IntFunction<Transform> second = next.toOther.apply(reading);
            return volume -> first.apply(volume).then(second.apply(volume));
          },
          affine == null || next.affine == null ? null : next.affine.after(affine));
    }
  }

  private final Space fixed;
  private final Space moving;
  private final int volumes;
  private final List<Path> files;

  StoredTransform(Space fixed, Space moving, int volumes, List<Path> files) {
    this.fixed = fixed;
    this.moving = moving;
    this.volumes = volumes;
    this.files = files;
  }

  /** A result folder or any tool's file, as a {@link TransformName}. */
  public static StoredTransform open(Path given) {
    return open(given, ImageReading.DEFAULT);
  }

  /** The same, with the way to read the images that FSL's transforms name. */
  public static StoredTransform open(Path given, ImageReading images) {
    TransformName name = TransformName.of(given);
    Path path = name.file();
    StoredTransform opened =
        name.tool().isEmpty() && Files.isDirectory(path) && !TransformFiles.isFolderOfMatrices(path)
            ? ResultFolder.open(path)
            : chain(
                TransformFiles.read(name, images).stream()
                    .map(link -> Links.stored(link, name.files()))
                    .toList());
    return name.inverted() ? opened.inverted() : opened;
  }

  /** Links from the fixed to the moving side, which is the order of ANTs and Greedy. */
  public static StoredTransform chain(List<StoredTransform> links) {
    int volumes = links.stream().mapToInt(link -> link.volumes).max().orElseThrow();
    for (StoredTransform link : links) {
      if (link.volumes != 1 && link.volumes != volumes) {
        throw Failure.badFile(
            link.files.getFirst(),
            "holds " + link.volumes + " transforms, and another link " + volumes);
      }
    }
    return new StoredTransform(
        links.stream().map(link -> link.fixed).reduce(Space::then).orElseThrow(),
        links.reversed().stream().map(link -> link.moving).reduce(Space::then).orElseThrow(),
        volumes,
        links.stream().flatMap(link -> link.files.stream()).toList());
  }

  /** With the fixed and the moving space exchanged. */
  public StoredTransform inverted() {
    return new StoredTransform(/* fixed= */ moving, /* moving= */ fixed, volumes, files);
  }

  /** Takes fixed points to moving ones, and so pulls images from moving to fixed space. */
  public Transform toMoving(Reading reading) {
    requireOneMap();
    return toMovingByVolume(reading).apply(0);
  }

  /** The same for each volume of a series. The files are read once. */
  public IntFunction<Transform> toMovingByVolume(Reading reading) {
    return fixed.toOther.apply(reading);
  }

  public Transform toFixed(Reading reading) {
    return inverted().toMoving(reading);
  }

  /** The map from fixed to moving points, if every link is affine. */
  public Optional<Affine> affine() {
    requireOneMap();
    return Optional.ofNullable(fixed.affine);
  }

  /** The length of the series that it has a map for each volume of, or else 1. */
  public int volumes() {
    return volumes;
  }

  private void requireOneMap() {
    if (volumes > 1) {
      throw Failure.badCall(
          "the transform has a map for each of "
              + volumes
              + " volumes, so it can only resample a series of that length");
    }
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
