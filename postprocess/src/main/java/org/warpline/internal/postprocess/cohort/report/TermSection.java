package org.warpline.internal.postprocess.cohort.report;

import static org.warpline.internal.report.Html.escape;
import static org.warpline.internal.report.Html.format;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.model.Term;
import org.warpline.internal.postprocess.cohort.model.Variable;
import org.warpline.internal.postprocess.cohort.study.Cluster;
import org.warpline.internal.postprocess.cohort.study.Findings;
import org.warpline.internal.postprocess.cohort.study.Member;
import org.warpline.internal.postprocess.cohort.study.Morphometry.TermMap;
import org.warpline.internal.postprocess.cohort.study.Reference;
import org.warpline.internal.postprocess.cohort.study.Regions;
import org.warpline.internal.report.Colours;

/** What one term of the model shows: its t-map, its clusters and its regions. */
record TermSection(Findings.Model model, TermMap map, Reference reference, boolean withAffine) {
  private static final int ROWS = 8;

  /** A map of noise must look faint, however small its largest |t| is. */
  private static final double LEAST_END_T = 6;

  String html(MapPictures pictures) {
    Fit fit = map.fit();
    Term term = fit.term();
    List<Cluster> clusters = map.clusters();
    int peak = fit.peakOf(IntStream.range(0, fit.t().length));
    double[] pointMm =
        clusters.isEmpty()
            ? reference
                .analysis()
                .centreMm(reference.tested().stream().skip(peak).findFirst().orElseThrow())
            : clusters.getFirst().peakMm().stream().mapToDouble(Double::doubleValue).toArray();
    double end = Math.max(LEAST_END_T, Math.floor(Math.abs(fit.t()[peak])));
    String finding =
        clusters.isEmpty()
            ? "No voxel is significant. The planes pass through the one that comes nearest."
            : "Significant voxels are outlined. The planes pass through the peak of the largest cluster.";
    String body =
        format(
            "<p class=\"note\">Blue is smaller, red is larger. %s</p>%s%s<div class=\"tables\">%s%s</div>%s",
            finding,
            pictures.tMap(fit, pointMm, end),
            Colours.legend(format("−%.0f", end), "t = 0", format("+%.0f", end)),
            clusterTable(),
            regionTable(),
            volumesByGroup());
    String title =
        escape(
            term.isNumeric()
                ? "Change " + term.description()
                : "Difference: " + term.description());
    if (clusters.isEmpty()
        && !isGroup()
        && regions().stream().noneMatch(Regions.Effect::isSignificant)) {
      return format(
          "<section id=\"term-%s\"><details><summary><h2>%s: nothing significant</h2></summary>%s</details></section>\n",
          term.id(), title, body);
    }
    return format("<section id=\"term-%s\"><h2>%s</h2>%s</section>\n", term.id(), title, body);
  }

  private boolean isGroup() {
    return map.fit().term().variable().equals(Variable.GROUP);
  }

  private List<Regions.Effect> regions() {
    String id = map.fit().term().id();
    return model.regions().stream().filter(effect -> effect.term().id().equals(id)).toList();
  }

  private String clusterTable() {
    List<String> rows =
        map.clusters().stream()
            .map(
                cluster ->
                    format(
                        "<tr><td>%s<td>%s<td>%s<td>%.1f<td>%.3f<td>%s",
                        cluster.peakMm().stream()
                            .map(mm -> format("%.1f", mm))
                            .collect(Collectors.joining(", ")),
                        StripChart.text(cluster.volumeMm3()),
                        percent(cluster.percent()),
                        cluster.peakT(),
                        cluster.peakP(),
                        cluster.label().isPresent()
                            ? Long.toString(cluster.label().getAsLong())
                            : "–"))
            .toList();
    return table(
        "Clusters", "clusters.csv", "<th>Peak, RAS mm<th>mm³<th>Change<th>t<th>p<th>Label", rows);
  }

  private String regionTable() {
    List<String> rows =
        regions().stream()
            .map(
                effect ->
                    format(
                        "<tr class=\"%s\"><td>%d<td>%s<td>%.1f<td>%.3f",
                        effect.isSignificant() ? "significant" : "faint",
                        effect.label(),
                        percent(effect.percent()),
                        effect.t(),
                        effect.familywiseP()))
            .toList();
    return table("Regions", "regions.csv", "<th>Label<th>Change of volume<th>t<th>p", rows);
  }

  private static String table(String title, String file, String header, List<String> rows) {
    if (rows.isEmpty()) {
      return "";
    }
    int shown = Math.min(ROWS, rows.size());
    return format(
        "<table><caption>%s <small>%d of %d in <a href=\"%s\">%s</a></small></caption>\n<tr>%s\n%s</table>\n",
        title, shown, rows.size(), file, file, header, String.join("\n", rows.subList(0, shown)));
  }

  /** The samples behind the clearest regional difference between groups. */
  private String volumesByGroup() {
    List<Regions.Effect> regions = regions();
    if (!isGroup() || regions.isEmpty() || !regions.getFirst().isSignificant()) {
      return "";
    }
    long label = regions.getFirst().label();
    Map<Integer, Double> volumes = new HashMap<>();
    for (Member member : model.members()) {
      volumes.put(
          member.number(), Regions.volumesMm3(member, withAffine).getOrDefault(label, Double.NaN));
    }
    StripChart chart =
        new StripChart(
            model.members(), member -> volumes.getOrDefault(member.number(), Double.NaN));
    StringBuilder strips = new StringBuilder();
    model.members().stream()
        .collect(Collectors.groupingBy(Member::group, TreeMap::new, Collectors.toList()))
        .forEach((group, members) -> strips.append(chart.strip(group, members)));
    return format(
        "<h3>%s of label %d, in mm³</h3><div class=\"strips\">%s</div>",
        withAffine ? "Volume" : "Normalised volume", label, strips);
  }

  private static String percent(double change) {
    return format(Math.abs(change) < 1 ? "%+.2f%%" : "%+.1f%%", change);
  }
}
