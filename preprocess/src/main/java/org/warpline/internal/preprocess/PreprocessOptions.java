package org.warpline.internal.preprocess;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Preset;
import org.warpline.internal.formats.itk.ItkAffine;
import picocli.CommandLine.Option;

/** The options of stage 1, for every command that runs it. */
public final class PreprocessOptions {
  private static final long FEWEST_POINTS = 4096;
  private static final double MOST_SMOOTHING_VOXELS = 10;

  @Option(
      names = "--no-affine",
      description = "Skip rigid and affine alignment: trust the headers, or --initial-affine.")
  private boolean noAffine;

  @Option(
      names = "--initial-affine",
      paramLabel = "FILE",
      description = "ITK affine (text or .mat) from fixed to moving points, to start from.")
  private @Nullable Path initialAffine;

  @Option(
      names = "--grid-spacing",
      paramLabel = "MM|native",
      description = "Spacing of the solver's grid. Default: from the preset and the anatomy.")
  private @Nullable String gridSpacing;

  @Option(
      names = "--grid-points",
      paramLabel = "N",
      description = "About how many points the solver's grid has. Default: from the preset.")
  private @Nullable Long gridPoints;

  @Option(
      names = "--smoothing",
      paramLabel = "VOXELS",
      description = "Gaussian sigma for both images, in voxels of the solver's grid.")
  private @Nullable Double smoothing;

  /** Checks the options and reads the initial affine. */
  public PreprocessSettings settings(Preset preset, boolean incompressible) {
    PreprocessSettings settings =
        PreprocessSettings.of(preset, incompressible).withAlignment(!noAffine);
    if (gridSpacing != null && gridPoints != null) {
      throw Failure.badCall("give either --grid-spacing or --grid-points, not both");
    }
    if (gridSpacing != null) {
      settings = settings.withResolution(spacing(gridSpacing));
    }
    if (gridPoints != null) {
      if (gridPoints < FEWEST_POINTS) {
        throw Failure.badCall(
            "--grid-points counts all points of the grid and must be at least "
                + FEWEST_POINTS
                + ", not "
                + gridPoints);
      }
      settings = settings.withResolution(new Resolution.Points(gridPoints));
    }
    if (smoothing != null) {
      if (!(smoothing >= 0 && smoothing <= MOST_SMOOTHING_VOXELS)) {
        throw Failure.badCall("--smoothing must be from 0 to 10 voxels, not " + smoothing);
      }
      settings = settings.withSmoothing(smoothing);
    }
    return initialAffine == null ? settings : settings.withInitialAffine(read(initialAffine));
  }

  /** The files that these options name, which no output may replace. */
  public List<Path> inputFiles() {
    return initialAffine == null ? List.of() : List.of(initialAffine);
  }

  private static Resolution spacing(String text) {
    if (text.equalsIgnoreCase("native")) {
      return Resolution.NATIVE;
    }
    boolean isNumber = text.matches("([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]{1,2})?");
    if (!isNumber || Double.parseDouble(text) == 0) {
      throw Failure.badCall(
          "--grid-spacing must be 'native' or millimetres above 0, such as 1.5, not '"
              + text
              + "'");
    }
    return new Resolution.Spacing(Double.parseDouble(text));
  }

  private static Affine read(Path file) {
    Affine affine = ItkAffine.read(file);
    if (!(affine.determinant() > 0)) {
      throw Failure.badFile(
          file,
          "the affine mirrors space, so every map through it would be folded."
              + " Mend the orientation in the image's header instead.");
    }
    return affine;
  }
}
