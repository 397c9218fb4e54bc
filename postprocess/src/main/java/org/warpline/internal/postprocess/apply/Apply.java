package org.warpline.internal.postprocess.apply;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFile;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.nifti.NiftiIntent;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.formats.points.Coordinates;
import org.warpline.internal.formats.points.PointFile;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.intensity.Background;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.transform.GridBounds;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.resample.Reorientation;
import org.warpline.internal.transform.resample.Resampling;
import org.warpline.internal.transform.stored.StoredTransform;

/**
 * Takes a file from the moving to the fixed space of a transform. Each result appears whole or not
 * at all.
 */
public final class Apply {
  private final StoredTransform transform;
  private final @Nullable Path reference;
  private final ImageReading images;
  private final Workers workers;
  private final Progress progress;

  /**
   * For the way back, pass the {@link StoredTransform#inverted} transform.
   *
   * @param reference an image with the grid to resample onto, in place of the transform's own
   */
  public Apply(
      StoredTransform transform,
      @Nullable Path reference,
      ImageReading images,
      Workers workers,
      Progress progress) {
    this.images = images;
    this.transform = transform;
    this.reference = reference;
    this.workers = workers;
    this.progress = progress;
  }

  /**
   * An image, or each volume of a series.
   *
   * @param fill the value where the image does not reach or is NaN; null for its own background
   */
  public void image(Path input, Path out, Interpolation interpolation, @Nullable Float fill) {
    image(input, out, new ImageOptions(interpolation, fill, false, null, null, false));
  }

  void image(Path input, Path out, ImageOptions options) {
    ImageHeader header = images.header(input);
    NiftiWriter.requireName(out);
    Grid grid = targetGrid();
    NiftiIntent intent = NiftiIntent.of(header);
    Content content = Content.of(header, intent, options, grid, progress);
    boolean changesValues = content.frame() != null || options.scaleByJacobian();
    if (transform.volumes() > 1 && (transform.volumes() != header.components() || changesValues)) {
      throw Failure.badFile(
          input,
          changesValues
              ? "cannot be reoriented or scaled through a transform that differs between its volumes"
              : "has "
                  + header.components()
                  + " volume(s), but the transform has a map for each of "
                  + transform.volumes());
    }
    boolean keepsValues = content.interpolation() == Interpolation.NEAREST && !changesValues;
    Float fill = content.fill();
    if (keepsValues && LargeValues.occurIn(header)) {
      float outside = fill != null ? fill : 0;
      LargeValues.requireLabelLike(header, outside);
      labels(header, grid, out, (long) outside);
      return;
    }
    write(
        out,
        false,
        List.of(input, header.dataFile()),
        (reading, staged) -> {
          IntFunction<Transform> maps = transform.toMovingByVolume(reading);
          progress.update(0.4, "resampling " + input.getFileName());
          Volume image =
              ImageFiles.load(header, usual -> holeValue(usual, fill), reading.scratch(), progress);
          float[] backgrounds = new float[image.components()];
          workers.forEach(
              backgrounds.length,
              (_, t) -> backgrounds[t] = fill != null ? fill : Background.ofSigned(image, t));
          LazyVolume resampled =
              transform.volumes() > 1
                  ? Resampling.series(
                      image,
                      grid,
                      t -> maps.apply(t).displacementOn(grid),
                      content.interpolation(),
                      backgrounds)
                  : resampled(
                      image, maps.apply(0).displacementOn(grid), content, options, backgrounds);
          VolumeHeader result =
              new VolumeHeader(grid, image.components(), "image", "", image.header().attributes());
          VoxelType type =
              keepsValues && holds(header, backgrounds) ? header.type() : VoxelType.FLOAT32;
          NiftiIntent kept =
              intent.isLabels() && !keepsValues ? NiftiIntent.NONE : intent.resampled();
          resampled.drainInto(NiftiWriter.image(staged, result, type, kept), workers);
        });
  }

  private static LazyVolume resampled(
      Volume image,
      LazyVolume displacement,
      Content content,
      ImageOptions options,
      float[] backgrounds) {
    LazyVolume moved = Resampling.image(image, displacement, content.interpolation(), backgrounds);
    ComponentFrame frame = content.frame();
    if (frame != null) {
      return Reorientation.of(
          moved,
          displacement,
          frame.axes(image.grid()),
          frame.axes(moved.grid()),
          content.entries());
    }
    return options.scaleByJacobian() ? Resampling.scaledByJacobian(moved, displacement) : moved;
  }

  /** The usual stand-in for NaN is a low percentile, which in a signed map is a finding. */
  private static double holeValue(double usual, @Nullable Float fill) {
    if (fill != null) {
      return fill;
    }
    return Background.isAir((float) usual) ? usual : 0;
  }

  /** Whether a file's own type holds its values and some more, as exactly as floats do. */
  private static boolean holds(ImageHeader header, float[] more) {
    VoxelType type = header.type();
    return !header.isScaled()
        && type.isInteger()
        && IntStream.range(0, more.length)
            .allMatch(i -> type.clamp((long) more[i]) == (double) more[i]);
  }

  /** Labels, by nearest neighbour and with exact ids. */
  public void labels(Path input, Path out) {
    ImageHeader header = images.scalarHeader(input);
    NiftiWriter.requireName(out);
    labels(header, targetGrid(), out, 0);
  }

  private void labels(ImageHeader header, Grid grid, Path out, long fill) {
    write(
        out,
        false,
        List.of(header.file(), header.dataFile()),
        (reading, staged) -> {
          LazyVolume displacement = transform.toMoving(reading).displacementOn(grid);
          progress.update(0.4, "resampling " + header.file().getFileName());
          LabelVolume labels = ImageFiles.loadLabels(header, reading.scratch(), progress);
          long[] ids = Arrays.copyOf(labels.ids(), labels.count() + 1);
          ids[labels.count()] = fill;
          NiftiIntent intent = NiftiIntent.of(header).resampled();
          Resampling.image(labels.indices(), displacement, Interpolation.NEAREST, labels.count())
              .drainInto(
                  NiftiWriter.labels(staged, VolumeHeader.image(grid, 1), ids, intent), workers);
        });
  }

  /** A table, markups or a surface, as {@link PointFile#read} takes them. */
  void points(Path input, Path out, @Nullable Coordinates coordinates, @Nullable Charset codePage) {
    PointFile file = PointFile.read(input, coordinates, codePage, progress);
    file.requireName(out);
    double[][] points = file.points();
    int count = points[0].length;
    long outside =
        transform
            .movingGrid()
            .map(grid -> new GridBounds(grid).countOutside(points[0], points[1], points[2], count))
            .orElse(0L);
    if (outside > 0) {
      progress.warn(
          input
              + ": "
              + outside
              + " of "
              + count
              + " points lie outside the image that they start from."
              + " Are they millimetres in the right --coordinates, and is the direction right?");
    }
    write(
        out,
        true,
        List.of(input),
        (reading, staged) -> {
          transform.toFixed(reading).map(points[0], points[1], points[2], count);
          file.write(points, staged);
        });
  }

  /** The transform itself, as one ITK warp. */
  void warp(Path out) {
    Grid grid = targetGrid();
    write(
        out,
        false,
        List.of(),
        (reading, staged) ->
            transform
                .toMoving(reading)
                .displacementOn(grid)
                .drainInto(ItkWarp.writer(staged, grid), workers));
  }

  Grid targetGrid() {
    if (reference != null) {
      return images.grid(reference, progress);
    }
    return transform
        .fixedGrid()
        .orElseThrow(
            () ->
                Failure.badCall(
                    "the transform does not tell which grid to resample onto."
                        + " Name an image on that grid with --reference."));
  }

  /** Has a writer fill the staged file, which may be none of the inputs. */
  void write(
      Path out,
      boolean forPoints,
      List<Path> ownInputs,
      BiConsumer<StoredTransform.Reading, Path> writer) {
    List<Path> inputs = new ArrayList<>(transform.files());
    inputs.addAll(ownInputs);
    if (reference != null) {
      inputs.add(reference);
    }
    try (OutputFile file = OutputFile.open(out, inputs);
        Scratch scratch = new Scratch(file.scratch())) {
      var reading = new StoredTransform.Reading(scratch, progress, new LongAdder(), forPoints);
      progress.update(0, "reading the transform");
      writer.accept(reading, file.staged());
      reading.warnOfMisses();
      file.commit();
    }
    progress.update(1, "wrote " + out);
  }
}
