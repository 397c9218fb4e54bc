package org.warpline.internal.postprocess.apply;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.intensity.Background;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.transform.resample.Resampling;
import org.warpline.internal.transform.stored.StoredTransform;

/**
 * Takes a file from the moving to the fixed space of a transform. Each result appears whole or not
 * at all.
 */
public final class Apply {
  private final StoredTransform transform;
  private final @Nullable Path reference;
  private final Workers workers;
  private final Progress progress;

  /**
   * For the way back, pass the {@link StoredTransform#inverted} transform.
   *
   * @param reference an image with the grid to resample onto, in place of the transform's own
   */
  public Apply(
      StoredTransform transform, @Nullable Path reference, Workers workers, Progress progress) {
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
    ImageHeader header = ImageFiles.header(input);
    if (header.holdsVectors()) {
      progress.warn(input + ": its vectors are moved like a series of images, and not turned");
    }
    if (interpolation == Interpolation.NEAREST && LargeValues.occurIn(header)) {
      float outside = fill != null ? fill : 0;
      LargeValues.requireLabelLike(header, outside);
      labels(header, out, (long) outside);
      return;
    }
    resample(
        header,
        out,
        (displacement, scratch, staged) -> {
          Volume image =
              ImageFiles.load(header, usual -> holeValue(usual, fill), scratch, progress);
          float[] backgrounds = new float[image.components()];
          workers.forEach(
              backgrounds.length,
              (_, t) -> backgrounds[t] = fill != null ? fill : Background.ofSigned(image, t));
          VolumeHeader result =
              new VolumeHeader(
                  displacement.grid(),
                  image.components(),
                  "image",
                  "",
                  image.header().attributes());
          boolean keepsType = interpolation == Interpolation.NEAREST && holds(header, backgrounds);
          Resampling.image(image, displacement, interpolation, backgrounds)
              .drainInto(
                  NiftiWriter.image(staged, result, keepsType ? header.type() : VoxelType.FLOAT32),
                  workers);
        });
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
    labels(ImageFiles.scalarHeader(input), out, 0);
  }

  private void labels(ImageHeader header, Path out, long fill) {
    resample(
        header,
        out,
        (displacement, scratch, staged) -> {
          LabelVolume labels = ImageFiles.loadLabels(header.file(), scratch, progress);
          long[] ids = Arrays.copyOf(labels.ids(), labels.count() + 1);
          ids[labels.count()] = fill;
          Resampling.image(labels.indices(), displacement, Interpolation.NEAREST, labels.count())
              .drainInto(NiftiWriter.labels(staged, displacement.grid(), ids), workers);
        });
  }

  /**
   * A table with the columns x, y and z in RAS millimetres.
   *
   * @param codePage of a table that is not Unicode; null to assume the Western one, with a warning
   */
  public void points(Path input, Path out, @Nullable Charset codePage) {
    if (ImageFiles.isImageName(out.toString())) {
      throw Failure.badFile(out, "names an image, but points are written as CSV. End it in .csv.");
    }
    PointTable table = new PointTable(input, codePage, progress);
    transform.movingGrid().ifPresent(grid -> table.warnOfPointsOutside(grid, progress));
    try (OutputFile file = OutputFile.open(out, inputs(input));
        Scratch scratch = new Scratch(file.scratch())) {
      StoredTransform.Reading reading = StoredTransform.Reading.ofPoints(scratch, progress);
      progress.update(0, "reading the transform");
      table.write(transform.toFixed(reading), file.staged());
      finish(file, reading, out);
    }
  }

  @FunctionalInterface
  private interface Resampler {
    void write(LazyVolume displacement, Scratch scratch, Path staged);
  }

  private void resample(ImageHeader input, Path out, Resampler resampler) {
    NiftiWriter.requireName(out);
    Grid grid = targetGrid();
    try (OutputFile file = OutputFile.open(out, inputs(input.file(), input.dataFile()));
        Scratch scratch = new Scratch(file.scratch())) {
      StoredTransform.Reading reading = StoredTransform.Reading.ofImages(scratch, progress);
      progress.update(0, "reading the transform");
      LazyVolume displacement = transform.toMoving(reading).displacementOn(grid);
      progress.update(0.4, "resampling " + input.file().getFileName());
      resampler.write(displacement, scratch, file.staged());
      finish(file, reading, out);
    }
  }

  private Grid targetGrid() {
    if (reference != null) {
      return ImageFiles.grid(reference, progress);
    }
    return transform
        .fixedGrid()
        .orElseThrow(
            () ->
                Failure.badCall(
                    "the transform does not tell which grid to resample onto."
                        + " Name an image on that grid with --reference."));
  }

  private List<Path> inputs(Path... own) {
    List<Path> inputs = new ArrayList<>(transform.files());
    inputs.addAll(List.of(own));
    if (reference != null) {
      inputs.add(reference);
    }
    return inputs;
  }

  private void finish(OutputFile file, StoredTransform.Reading reading, Path out) {
    reading.warnOfMisses();
    file.commit();
    progress.update(1, "wrote " + out);
  }
}
