package org.warpline.internal.postprocess.cohort.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.model.Variable;
import org.warpline.internal.postprocess.cohort.study.Cluster;
import org.warpline.internal.postprocess.cohort.study.CohortReference;
import org.warpline.internal.postprocess.cohort.study.Member;
import org.warpline.internal.postprocess.cohort.study.Morphometry.TermMap;
import org.warpline.internal.postprocess.cohort.study.Regions;
import org.warpline.internal.postprocess.cohort.study.StudyResult;

/** What one term of the model shows: its t-map, its clusters and its regions. */
record TermSection(StudyResult.Model model, TermMap map, MapPictures pictures, boolean withAffine) {
  private static final int ROWS = 8;

  /** A map of noise must look faint, however small its largest |t| is. */
  private static final double MINIMUM_END_T = 6;

  MapPictures.Scaled tMap() {
    Fit fit = map.fit();
    CohortReference reference = pictures.reference();
    int peak = fit.peakOf(IntStream.range(0, fit.t().length));
    List<Cluster> clusters = map.clusters().isEmpty() ? map.tfceClusters() : map.clusters();
    double[] pointMm =
        clusters.isEmpty()
            ? reference.analysis().centreMm(reference.tested().stream().toArray()[peak])
            : clusters.getFirst().peakMm().stream().mapToDouble(mm -> mm).toArray();
    return pictures.tMap(
        fit, pointMm, Math.max(MINIMUM_END_T, Math.floor(Math.abs(fit.t()[peak]))));
  }

  /** A covariate without a finding is folded away. */
  boolean isFolded() {
    return clusterTables().isEmpty()
        && !isGroup()
        && regions().stream().noneMatch(Regions.Effect::isSignificant);
  }

  private boolean isGroup() {
    return map.fit().term().variable().equals(Variable.GROUP);
  }

  List<Regions.Effect> regions() {
    String id = map.fit().term().id();
    return model.regions().stream().filter(effect -> effect.term().id().equals(id)).toList();
  }

  List<Regions.Effect> firstRegions() {
    return regions().stream().limit(ROWS).toList();
  }

  /** The largest clusters of one test, and the file that has all. */
  record ClusterTable(String caption, String file, List<Cluster> all) {
    List<Cluster> first() {
      return all.stream().limit(ROWS).toList();
    }
  }

  List<ClusterTable> clusterTables() {
    return Stream.of(
            new ClusterTable("Clusters", "clusters.csv", map.clusters()),
            new ClusterTable("Clusters by TFCE", "tfce_clusters.csv", map.tfceClusters()))
        .filter(table -> !table.all.isEmpty())
        .toList();
  }

  /** The samples behind the clearest regional difference between groups. */
  List<StripChart> volumesByGroup() {
    List<Regions.Effect> regions = regions();
    if (!isGroup()
        || regions.isEmpty()
        || !regions.getFirst().isSignificant()
        || model.members().getFirst().hasRate()) {
      return List.of();
    }
    long label = regions.getFirst().label();
    Map<Integer, Double> volumesMm3 = new TreeMap<>();
    for (Member member : model.members()) {
      volumesMm3.put(
          member.number(), Regions.volumesMm3(member, withAffine).getOrDefault(label, Double.NaN));
    }
    ToDoubleFunction<Member> volume =
        member -> volumesMm3.getOrDefault(member.number(), Double.NaN);
    return byGroup(model.members()).entrySet().stream()
        .map(group -> StripChart.of(group.getKey(), group.getValue(), model.members(), volume))
        .toList();
  }

  static Map<String, List<Member>> byGroup(List<Member> members) {
    return members.stream()
        .collect(Collectors.groupingBy(Member::group, TreeMap::new, Collectors.toList()));
  }
}
