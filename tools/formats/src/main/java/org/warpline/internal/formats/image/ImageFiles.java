package org.warpline.internal.formats.image;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;

/** Reads images of every format. Whatever is wrong with a file ends in a {@link Failure}. */
public final class ImageFiles {
  private ImageFiles() {}

  /** As {@link ImageReading} does when the user has chosen nothing. */
  public static ImageHeader header(Path file) {
    return ImageReading.DEFAULT.header(file);
  }

  /** Any volume, with time points or vectors as components. NaN and infinity become background. */
  public static Volume load(Path file, Scratch scratch, Progress progress) {
    return load(header(file), scratch, progress);
  }

  public static Volume load(ImageHeader header, Scratch scratch, Progress progress) {
    return load(header, DoubleUnaryOperator.identity(), scratch, progress);
  }

  /** The same, with a function from the usual stand-in for NaN and infinity to the one to use. */
  public static Volume load(
      ImageHeader header, DoubleUnaryOperator holeValue, Scratch scratch, Progress progress) {
    warn(header, progress);
    return VolumeLoader.load(header, holeValue, scratch, progress);
  }

  /** The vectors of a file that {@link ImageHeader#holdsVectors}, as floats in RAS. */
  public static Volume loadRasVectors(ImageHeader header, Scratch scratch, Progress progress) {
    warn(header, progress);
    return VolumeLoader.loadRasVectors(header, scratch, progress);
  }

  public static Volume loadScalar(Path file, Scratch scratch, Progress progress) {
    return load(scalarHeader(file), scratch, progress);
  }

  public static LabelVolume loadLabels(Path file, Scratch scratch, Progress progress) {
    return loadLabels(scalarHeader(file), scratch, progress);
  }

  public static LabelVolume loadLabels(ImageHeader header, Scratch scratch, Progress progress) {
    warn(header, progress);
    return LabelLoader.load(header, scratch);
  }

  /** The grid alone, with the warnings that loading the image would give. */
  public static Grid grid(Path file, Progress progress) {
    return ImageReading.DEFAULT.grid(file, progress);
  }

  /** The header of a file that must hold one 3D volume. */
  public static ImageHeader scalarHeader(Path file) {
    return requireScalar(header(file));
  }

  static ImageHeader requireScalar(ImageHeader header) {
    if (header.components() != 1) {
      throw Failure.badFile(
          header.file(),
          "is a 4D image of "
              + header.components()
              + " volumes or components, and one 3D volume is needed here; pick or average one");
    }
    return header;
  }

  /** Whether a name ends as those of images do, in any letter case. */
  public static boolean isImageName(String name) {
    return stem(name).length() < name.length();
  }

  /** A name without the ending of its image format. */
  public static String stem(String name) {
    for (String suffix : Formats.SUFFIXES) {
      int start = name.length() - suffix.length();
      if (name.regionMatches(true, start, suffix, 0, suffix.length())) {
        return name.substring(0, start);
      }
    }
    return name;
  }

  /** The ending that {@link #stem} takes off, in lower case. */
  public static String suffix(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.substring(stem(name).length()).toLowerCase(Locale.ROOT);
  }

  static void warn(ImageHeader header, Progress progress) {
    for (String warning : header.warnings()) {
      progress.warn(header.file() + ": " + warning);
    }
  }
}
