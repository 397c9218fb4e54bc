package org.warpline.internal.postprocess.cohort.template;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.transform.Transform;

/**
 * The image that the rounds start from: scans laid on each other by their centres of mass, on a RAS
 * grid of their median spacing that holds the median anatomy with room to spare.
 */
public final class FirstAverage {
  /** More scans would not make a better start, and the rounds then use all of them. */
  private static final int MAX_SCANS = 64;

  private static final double ROOM = 1.15;
  private static final int MARGIN_VOXELS = 3;

  /** Per world axis: the centre, the reach below and above it, and the spacing, in millimetres. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Outline(Path image, double[] centre, double[] below, double[] above, double[] spacing) {}

  private FirstAverage() {}

  /** Averages images that come in an order of their own, such as that of the samples' names. */
  public static void write(
      List<Path> images,
      ImageReading reading,
      Path out,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    List<Outline> outlines = survey(images, reading, scratch, workers, progress.part(0, 0.4));
    Grid grid = gridFor(outlines);
    double[] centre = meanCentre(outlines);
    Average average = new Average(grid, scratch, workers);
    for (int i = 0; i < outlines.size(); i++) {
      Outline outline = outlines.get(i);
      progress.update(0.4 + 0.6 * i / outlines.size(), "averaging the scans");
      try (Volume scan = reading.loadScalar(outline.image, scratch, Progress.SILENT)) {
        double[] own = outline.centre;
        Affine shift =
            Affine.translation(own[0] - centre[0], own[1] - centre[1], own[2] - centre[2]);
        average.add(scan, AnalysisMask.of(scan, workers), Transform.of(shift));
      }
    }
    average.write(out);
  }

  private static List<Outline> survey(
      List<Path> images,
      ImageReading reading,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    // Evenly through the list, since neighbouring names often share a site or a group.
    int step = Math.max(1, Math.ceilDiv(images.size(), MAX_SCANS));
    List<Outline> outlines = new ArrayList<>();
    for (int start = 0; start < step && outlines.isEmpty(); start++) {
      for (int i = start; i < images.size(); i += step) {
        progress.update((double) i / images.size(), "measuring the scans");
        try (Volume scan = reading.loadScalar(images.get(i), scratch, progress)) {
          outlines.add(outline(images.get(i), scan, workers));
        } catch (Failure failure) {
          if (failure.exitCode() != Failure.BAD_INPUT) {
            throw failure;
          }
          progress.warn("left out of the first average: " + failure.getMessage());
        }
      }
    }
    if (outlines.isEmpty()) {
      throw Failure.badCall("none of the " + images.size() + " scans can start a template.");
    }
    return outlines;
  }

  static Outline outline(Path file, Volume scan, Workers workers) {
    AnalysisMask foreground = AnalysisMask.of(scan, workers);
    if (foreground.cells().isEmpty()) {
      throw Failure.badFile(file, "is constant, so it shows no anatomy.");
    }
    Bounds bounds = foreground.anatomy().boundsIn(Affine.IDENTITY);
    Grid upright = foreground.anatomy().view().grid();
    Outline outline =
        new Outline(file, foreground.centreMm(), new double[3], new double[3], new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      outline.below[axis] = outline.centre[axis] - bounds.low()[axis];
      outline.above[axis] = bounds.high()[axis] - outline.centre[axis];
      outline.spacing[axis] = upright.spacingMm(axis);
    }
    return outline;
  }

  static Grid gridFor(List<Outline> outlines) {
    double[] centre = meanCentre(outlines);
    double[] rows = new double[12];
    int[] lengths = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int row = axis;
      // As a header will store them, so that every round works on the very same grid.
      float spacingMm = (float) median(outlines, outline -> outline.spacing[row]);
      int below = voxelsFor(median(outlines, outline -> outline.below[row]), spacingMm);
      int above = voxelsFor(median(outlines, outline -> outline.above[row]), spacingMm);
      lengths[axis] = below + 1 + above;
      rows[5 * axis] = spacingMm;
      rows[4 * axis + 3] = (float) (centre[axis] - (double) below * spacingMm);
    }
    return new Grid(new Shape(lengths[0], lengths[1], lengths[2]), new Affine(rows));
  }

  private static int voxelsFor(double reachMm, double spacingMm) {
    return (int) Math.ceil(ROOM * reachMm / spacingMm) + MARGIN_VOXELS;
  }

  private static double[] meanCentre(List<Outline> outlines) {
    double[] centre = new double[3];
    for (Outline outline : outlines) {
      Arrays.setAll(centre, axis -> centre[axis] + outline.centre[axis] / outlines.size());
    }
    return centre;
  }

  private static double median(List<Outline> outlines, ToDoubleFunction<Outline> value) {
    return Outliers.median(outlines.stream().mapToDouble(value).toArray());
  }
}
