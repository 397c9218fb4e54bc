package org.warpline.internal.formats.image;

import java.io.IOException;
import java.nio.file.Path;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.ValueType;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.image.tiff.VoxelSizes;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;

/** Reads a user's images, with the user's answers to what their files leave open. */
public record ImageReading(OptionValues given) {
  public static final ImageReading DEFAULT = new ImageReading(OptionValues.NONE);

  /** Which of a NIfTI header's two matrices places the image. */
  public enum NiftiMatrix {
    ITK,
    SFORM,
    QFORM
  }

  /** For every command that reads a user's image. */
  public static final OptionGroup GROUP = new OptionGroup("Reading images");

  private static final Option<VoxelSizes> VOXEL_SIZE =
      GROUP.add(
          "voxel-size",
          ValueType.text(
              "SIZE", "a size such as 0.1, 5x5x20um or atlas.tif=25um,5x5x20um", VoxelSizes::parse),
          "Voxel size of TIFF stacks that state none: 0.1 (mm), or 5x5x20um. NAME=SIZE, between commas, sets that of the stacks of one name.");
  private static final Option<NiftiMatrix> NIFTI_MATRIX =
      GROUP.add(
          "nifti-matrix",
          ValueType.choice(NiftiMatrix.values()),
          "Which matrix places a NIfTI image that has two; sform keeps a CT's gantry tilt. Without it, ITK's rule.");
  private static final Option<Boolean> IGNORE_NRRD_UNITS =
      GROUP.add(
          "ignore-nrrd-units",
          ValueType.SWITCH,
          "Take the lengths in NRRD files for millimetres whatever their space units, as ITK does.");

  public VoxelSizes voxelSizes() {
    return given.find(VOXEL_SIZE).orElse(VoxelSizes.NONE);
  }

  public NiftiMatrix niftiMatrix() {
    return given.find(NIFTI_MATRIX).orElse(NiftiMatrix.ITK);
  }

  public boolean ignoresNrrdUnits() {
    return given.find(IGNORE_NRRD_UNITS).orElse(false);
  }

  /** Reads a header, and checks it against the limits and the size of its file. */
  public ImageHeader header(Path file) {
    try {
      ImageHeader header = Formats.readHeader(file, this);
      header.storage().requireSize(header);
      return header;
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }

  /** The header of a file that must hold one 3D volume. */
  public ImageHeader scalarHeader(Path file) {
    return ImageFiles.requireScalar(header(file));
  }

  public Volume loadScalar(Path file, Scratch scratch, Progress progress) {
    return ImageFiles.load(scalarHeader(file), scratch, progress);
  }

  public LabelVolume loadLabels(Path file, Scratch scratch, Progress progress) {
    return ImageFiles.loadLabels(scalarHeader(file), scratch, progress);
  }

  /** The grid alone, with the warnings that loading the image would give. */
  public Grid grid(Path file, Progress progress) {
    ImageHeader header = header(file);
    ImageFiles.warn(header, progress);
    return header.grid();
  }
}
