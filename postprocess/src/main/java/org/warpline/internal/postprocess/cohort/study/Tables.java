package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.postprocess.cohort.model.ModelTerm;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.table.Table;

/** The cohort's tables. */
final class Tables {
  private static final String QC = "qc";
  private static final String VOLUMES = "volumes";
  private static final String REGIONS = "regions";
  private static final String CLUSTERS = "clusters";
  private static final String TFCE_CLUSTERS = "tfce_clusters";

  private Tables() {}

  static List<String> fileNames() {
    return Stream.concat(
            Stream.of(QC, VOLUMES, REGIONS, CLUSTERS, TFCE_CLUSTERS), CourseTables.NAMES.stream())
        .flatMap(name -> Table.fileNames(name).stream())
        .toList();
  }

  static void write(StudyResult findings, Path folder) {
    writeQc(findings, folder);
    LabelNames names = findings.settings().names();
    List<Member> members = findings.roster().members();
    writeVolumes(members.stream().filter(Member::ok).toList(), names, folder);
    boolean longitudinal = findings.roster().isLongitudinal();
    if (longitudinal) {
      CourseTables.write(members.stream().filter(Member::hasVisits).toList(), names, folder);
    }
    String change = longitudinal ? "percent_per_year" : "percent_change";
    StudyResult.Model model = findings.model();
    if (model != null) {
      writeClusters(false, model.maps(), change, names, folder);
      writeClusters(true, model.maps(), change, names, folder);
      if (!model.regions().isEmpty()) {
        writeRegions(model.regions(), change, names, folder);
      }
    }
  }

  private static void writeQc(StudyResult findings, Path folder) {
    Set<Integer> pooled =
        findings.pooled().stream().map(Member::number).collect(Collectors.toSet());
    Table<Member> table =
        new Table<Member>(QC)
            .text("sample", Member::name)
            .text("status", member -> member.ok() ? "ok" : "failed")
            .text("reason", member -> member.screening().reason())
            .truth("flagged", Member::flagged)
            .text("group", Member::group)
            .truth("pooled", member -> pooled.contains(member.number()))
            .real("outlier_score", member -> member.screening().score());
    for (Measure measure : Measure.values()) {
      table.real(measure.key(), member -> member.get(measure));
    }
    table.write(folder, findings.worstFirst().stream());
  }

  private static void writeVolumes(List<Member> members, LabelNames names, Path folder) {
    record Row(Member member, long label, double volumeMm3) {}
    Stream<Row> rows =
        members.stream()
            .flatMap(
                member ->
                    member.summary().volumesMm3().entrySet().stream()
                        .map(region -> new Row(member, region.getKey(), region.getValue())));
    new Table<Row>(VOLUMES)
        .text("sample", row -> row.member.name())
        .text("group", row -> row.member.group())
        .whole("label", Row::label)
        .real("volume_mm3", Row::volumeMm3)
        .real("normalised_volume_mm3", row -> row.volumeMm3 / row.member.get(Measure.AFFINE_SCALE))
        .names(names, row -> names.name(row.label))
        .write(folder, rows);
  }

  private static void writeRegions(
      List<Regions.Effect> effects, String change, LabelNames names, Path folder) {
    new Table<Regions.Effect>(REGIONS)
        .text("term", effect -> effect.term().id())
        .text("contrast", effect -> effect.term().description())
        .whole("label", Regions.Effect::label)
        .real(change, Regions.Effect::percent)
        .real("t", Regions.Effect::t)
        .real("p_fwe", Regions.Effect::familywiseP)
        .names(names, Regions.Effect::name)
        .write(folder, effects.stream());
  }

  private static void writeClusters(
      boolean byTfce,
      List<Morphometry.TermMap> maps,
      String change,
      LabelNames names,
      Path folder) {
    record Row(ModelTerm term, Cluster cluster) {}
    Stream<Row> rows =
        maps.stream()
            .flatMap(
                map ->
                    (byTfce ? map.tfceClusters() : map.clusters())
                        .stream().map(each -> new Row(map.fit().term(), each)));
    new Table<Row>(byTfce ? TFCE_CLUSTERS : CLUSTERS)
        .text("term", row -> row.term.id())
        .text("contrast", row -> row.term.description())
        .real("volume_mm3", row -> row.cluster.volumeMm3())
        .real(change, row -> row.cluster.percent())
        .real("peak_t", row -> row.cluster.peakT())
        .real(byTfce ? "peak_p_tfce" : "peak_p_fwe", row -> row.cluster.peakP())
        .real("x", row -> row.cluster.peakMm().get(0))
        .real("y", row -> row.cluster.peakMm().get(1))
        .real("z", row -> row.cluster.peakMm().get(2))
        .whole(
            "label",
            row ->
                row.cluster.label().stream()
                    .<Number>mapToObj(id -> id)
                    .findAny()
                    .orElse(Double.NaN))
        .names(names, row -> row.cluster.name())
        .write(folder, rows);
  }
}
