package org.warpline.internal.postprocess.report;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.Iteration;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.postprocess.measure.Overlap;
import org.warpline.internal.report.Page;
import org.warpline.internal.report.Scan;
import org.warpline.internal.report.SlicePlane;
import org.warpline.internal.transform.Warp;

/**
 * The page of one pair: what pair.mustache shows.
 *
 * @param labels null unless both images have labels
 */
public record PairReport(
    String fixedName, String movingName, Metrics metrics, @Nullable Labels labels) {
  private static final int PIXELS = 280;
  private static final int MAXIMUM_BARS = 300;

  /** The overlap of the labels after the affine step, and at the end. */
  public record Labels(Overlap affine, Overlap whole) {
    record Bar(long id, double affineDice, double dice) {}

    List<Bar> worstFirst() {
      return whole.fixedIds().stream()
          .map(id -> new Bar(id, affine.dice(id), whole.dice(id)))
          .sorted(Comparator.comparingDouble(Bar::dice))
          .limit(MAXIMUM_BARS)
          .toList();
    }

    boolean isCut() {
      return whole.fixedIds().size() > MAXIMUM_BARS;
    }
  }

  record Contents(PairReport report, PairSlices[] slices, @Nullable ConvergenceChart convergence) {}

  public void write(Path file, Scan fixed, Scan moving, Warp warp, Workers workers) {
    List<SlicePlane> planes = fixed.planes(PIXELS);
    PairSlices[] slices = new PairSlices[planes.size()];
    workers.forEach(
        slices.length, (_, i) -> slices[i] = PairSlices.of(planes.get(i), fixed, moving, warp));
    List<Iteration> history = metrics.solver().history();
    Page.write(
        file,
        "pair",
        new Contents(this, slices, history.isEmpty() ? null : ConvergenceChart.of(history)));
  }

  boolean wasRepaired() {
    return metrics.warp().repairedVoxels() > 0;
  }

  boolean converged() {
    return metrics.solver().converged();
  }

  String stopReason() {
    return metrics.solver().stopReason().replace('_', ' ');
  }
}
