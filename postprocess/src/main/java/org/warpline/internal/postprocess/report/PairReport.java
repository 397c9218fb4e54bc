package org.warpline.internal.postprocess.report;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.Iteration;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.postprocess.measure.Overlap;
import org.warpline.internal.report.GreyImage;
import org.warpline.internal.report.Page;
import org.warpline.internal.report.SlicePlane;
import org.warpline.internal.transform.Warp;

/**
 * The page of one pair: what pair.mustache shows.
 *
 * @param labels null unless both images have labels
 */
public record PairReport(
    String fixedName,
    String movingName,
    Metrics metrics,
    @Nullable Labels labels,
    LabelNames names) {
  private static final int PIXELS = 280;
  private static final int MAXIMUM_BARS = 300;
  private static final int MAXIMUM_BYTES = 4_000_000;

  /** A brain then has voxels of about 1.5 mm. More would seldom fit, and would take longer. */
  private static final int VIEWER_VOXELS = 1_500_000;

  private static final int MINIMUM_VIEWER_VOXELS = 1000;

  /** The overlap of the labels after the affine step, and at the end. */
  public record Labels(Overlap affine, Overlap whole, LabelNames names) {
    record Bar(long id, String name, double affineDice, double dice) {}

    List<Bar> worstFirst() {
      return whole.fixedIds().stream()
          .map(
              id ->
                  new Bar(
                      id,
                      names.isEmpty() ? Long.toString(id) : names.title(id),
                      affine.dice(id),
                      whole.dice(id)))
          .sorted(Comparator.comparingDouble(Bar::dice))
          .limit(MAXIMUM_BARS)
          .toList();
    }

    boolean isCut() {
      return whole.fixedIds().size() > MAXIMUM_BARS;
    }
  }

  record Contents(
      PairReport report,
      GreyImage fixed,
      GreyImage moving,
      PairSlices[] slices,
      @Nullable Viewer viewer) {}

  /** The viewer gets the room that the rest of the page leaves: a noisy image has fewer voxels. */
  public void write(Path file, GreyImage fixed, GreyImage moving, Warp warp, Workers workers) {
    List<SlicePlane> planes = fixed.planes(PIXELS);
    PairSlices[] slices = new PairSlices[planes.size()];
    workers.forEach(
        slices.length, (_, i) -> slices[i] = PairSlices.of(planes.get(i), fixed, moving, warp));
    double voxels = VIEWER_VOXELS;
    while (true) {
      Viewer viewer =
          voxels < MINIMUM_VIEWER_VOXELS
              ? null
              : Viewer.of(fixed, moving, warp, names, isDeformable(), voxels, workers);
      byte[] page = Page.render("pair", new Contents(this, fixed, moving, slices, viewer));
      if (page.length <= MAXIMUM_BYTES || viewer == null) {
        Page.write(file, page);
        return;
      }
      double fitting = 1 - (page.length - MAXIMUM_BYTES) / (double) viewer.bytes();
      // Larger voxels differ more from their neighbours, so each takes a little more room.
      voxels =
          viewer.grid().shown().shape().voxels() * fitting * Math.max(0.7, 0.6 + 0.35 * fitting);
    }
  }

  boolean isDeformable() {
    return metrics.solver() != null;
  }

  String model() {
    return metrics.preprocess().model().name().toLowerCase(Locale.ROOT);
  }

  @Nullable ConvergenceChart convergence() {
    SolverSummary solver = metrics.solver();
    List<Iteration> history = solver == null ? List.of() : solver.history();
    return history.isEmpty() ? null : ConvergenceChart.of(history);
  }

  boolean wasRepaired() {
    return metrics.warp().repairedVoxels() > 0;
  }

  /** Each is an ordinary end: the verdict, not this, says whether the result is good. */
  String ending() {
    return switch (Objects.requireNonNull(metrics.solver()).stopReason()) {
      case "gradient_tolerance" -> "the gradient was small enough";
      case "objective_tolerance" -> "the objective had levelled off";
      case "line_search" -> "no step lowered the objective further";
      default -> "it had taken the iterations that it was allowed";
    };
  }
}
