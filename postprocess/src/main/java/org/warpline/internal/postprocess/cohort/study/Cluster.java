package org.warpline.internal.postprocess.cohort.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.postprocess.cohort.course.Course;
import org.warpline.internal.postprocess.cohort.field.AnalysisGrid;
import org.warpline.internal.postprocess.cohort.field.Patch;
import org.warpline.internal.postprocess.cohort.model.Fit;

/**
 * Adjoining cells that are each significant, with effects of one sign.
 *
 * @param peakMm where p is least and, among equals, |t| is largest; in RAS
 * @param percent the mean effect over the cluster, as a change of volume
 * @param label the atlas's label at the peak
 * @param name of that label; empty if it has none
 */
public record Cluster(
    double volumeMm3,
    List<Double> peakMm,
    double peakT,
    double peakP,
    double percent,
    OptionalLong label,
    String name) {

  /** The clusters of a fit at the reference's tested cells, the largest first. */
  static List<Cluster> find(Fit fit, CohortReference reference, LabelNames names) {
    int[] cells = reference.tested().stream().toArray();
    List<Cluster> clusters = new ArrayList<>();
    for (int sign : new int[] {-1, 1}) {
      BitSet significant = new BitSet();
      for (int site = 0; site < cells.length; site++) {
        significant.set(cells[site], fit.isSignificant(site) && sign * fit.t()[site] > 0);
      }
      for (int at = significant.nextSetBit(0); at >= 0; at = significant.nextSetBit(at)) {
        Patch patch = Patch.take(significant, at, reference.analysis().shape());
        clusters.add(describe(patch, cells, fit, reference, names));
      }
    }
    clusters.sort(Comparator.comparingDouble(Cluster::volumeMm3).reversed());
    return clusters;
  }

  private static Cluster describe(
      Patch patch, int[] cells, Fit fit, CohortReference reference, LabelNames names) {
    int[] sites =
        Arrays.stream(patch.cells()).map(cell -> Arrays.binarySearch(cells, cell)).toArray();
    int peak = fit.peakOf(Arrays.stream(sites));
    double effects = Arrays.stream(sites).mapToDouble(site -> fit.effect()[site]).sum();
    AnalysisGrid analysis = reference.analysis();
    double[] peakMm = analysis.centreMm(cells[peak]);
    OptionalLong label = reference.labelAt(peakMm);
    return new Cluster(
        patch.cells().length * Math.abs(analysis.grid().voxelToWorld().determinant()),
        List.of(peakMm[0], peakMm[1], peakMm[2]),
        fit.t()[peak],
        fit.familywiseP()[peak],
        Course.percent(effects / patch.cells().length),
        label,
        label.isPresent() ? names.name(label.getAsLong()) : "");
  }
}
