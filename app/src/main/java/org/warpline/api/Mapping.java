package org.warpline.api;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.apply.Apply;
import org.warpline.internal.transform.stored.StoredTransform;

/**
 * Takes images, labels and points from a moving to a fixed space, as {@code warpline apply} does.
 * It is immutable and holds nothing open: each call reads the files that it needs.
 */
public final class Mapping {
  private final StoredTransform files;
  private final @Nullable Path reference;
  private final OptionValues options;
  private final Listening listening;

  private Mapping(
      StoredTransform files, @Nullable Path reference, OptionValues options, Listening listening) {
    this.options = options;
    this.files = files;
    this.reference = reference;
    this.listening = listening;
  }

  /**
   * Opens one link, or a chain that is resampled through once.
   *
   * @param first a result folder or another tool's transform, named as for {@code --transform}
   * @param further more links, from the fixed to the moving side, as for ANTs and Greedy
   * @return the mapping
   * @throws WarplineException if a link cannot be read
   */
  public static Mapping open(Path first, Path... further) {
    return WarplineException.around(
        () ->
            new Mapping(
                StoredTransform.chain(
                    Stream.concat(Stream.of(first), Stream.of(further))
                        .map(StoredTransform::open)
                        .toList()),
                null,
                OptionValues.NONE,
                Listening.USUAL));
  }

  /**
   * Exchanges the two spaces. A grid given to {@link #onto} is dropped.
   *
   * @return the mapping from the fixed to the moving space
   */
  public Mapping inverse() {
    return new Mapping(files.inverted(), null, options, listening);
  }

  /**
   * Chooses the grid of resampled images, which an affine alone does not tell.
   *
   * @param image an image on that grid
   * @return a changed copy
   */
  public Mapping onto(Path image) {
    return new Mapping(files, image, options, listening);
  }

  /**
   * Says how to read the images that are resampled, and the one given to {@link #onto}.
   *
   * @param name {@code "--voxel-size"}, {@code "--nifti-matrix"} or {@code "--ignore-nrrd-units"}
   * @param value as on the command line; {@code "true"} or {@code "false"} for a switch
   * @return a changed copy
   * @throws WarplineException if the name or the value is wrong
   */
  public Mapping option(String name, String value) {
    OptionValues more =
        WarplineException.around(
            () -> OptionValues.parse(List.of(name + "=" + value), ImageReading.GROUP));
    return new Mapping(files, reference, more.over(options), listening);
  }

  /**
   * Sends progress and warnings to a listener.
   *
   * @param listener the receiver
   * @return a changed copy
   */
  public Mapping listener(Listener listener) {
    return new Mapping(files, reference, options, new Listening(listener));
  }

  /**
   * Resamples an image, or each volume of a series.
   *
   * @param input the image in the moving space
   * @param output a {@code .nii.gz} or {@code .nii} file, which appears whole or not at all
   * @param interpolation how to read between voxels
   * @throws WarplineException if a file cannot be read or written
   */
  public void applyToImage(Path input, Path output, Interpolation interpolation) {
    var method = org.warpline.internal.imaging.sample.Interpolation.valueOf(interpolation.name());
    resample(apply -> apply.image(input, output, method, null));
  }

  /**
   * Resamples labels, keeping every id exactly.
   *
   * @param input the labels in the moving space
   * @param output a {@code .nii.gz} or {@code .nii} file, which appears whole or not at all
   * @throws WarplineException if a file cannot be read or written
   */
  public void applyToLabels(Path input, Path output) {
    resample(apply -> apply.labels(input, output));
  }

  /**
   * Moves points with the anatomy. Each call reads a warp, so pass many points at once.
   *
   * @param points points in the moving space
   * @return where they lie in the fixed space, in the same order
   * @throws WarplineException if the mapping cannot be read
   */
  public List<Point> applyToPoints(List<Point> points) {
    double[] x = points.stream().mapToDouble(Point::x).toArray();
    double[] y = points.stream().mapToDouble(Point::y).toArray();
    double[] z = points.stream().mapToDouble(Point::z).toArray();
    return WarplineException.around(
        () -> {
          try (Scratch scratch = new Scratch()) {
            var reading = StoredTransform.Reading.ofPoints(scratch, listening);
            files.toFixed(reading).map(x, y, z, x.length);
            reading.warnOfMisses();
          }
          return IntStream.range(0, x.length).mapToObj(i -> new Point(x[i], y[i], z[i])).toList();
        });
  }

  private void resample(Consumer<Apply> call) {
    WarplineException.around(
        () -> {
          try (Workers workers = new Workers(SharedOptions.availableCores())) {
            call.accept(new Apply(files, reference, new ImageReading(options), workers, listening));
          }
          return this;
        });
  }
}
