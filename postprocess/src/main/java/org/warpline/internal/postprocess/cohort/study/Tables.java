package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.postprocess.cohort.model.ModelTerm;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.table.Table;

/** The cohort's tables. */
final class Tables {
  private static final String QC = "qc";
  private static final String VOLUMES = "volumes";
  private static final String REGIONS = "regions";
  private static final String CLUSTERS = "clusters";

  private Tables() {}

  static List<String> fileNames() {
    return Stream.of(QC, VOLUMES, REGIONS, CLUSTERS)
        .flatMap(name -> Table.fileNames(name).stream())
        .toList();
  }

  static void write(StudyResult findings, Path folder) {
    writeQc(findings, folder);
    writeVolumes(findings.roster().members().stream().filter(Member::ok).toList(), folder);
    StudyResult.Model model = findings.model();
    if (model != null) {
      writeClusters(model.maps(), folder);
      if (!model.regions().isEmpty()) {
        writeRegions(model.regions(), folder);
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

  private static void writeVolumes(List<Member> members, Path folder) {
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
        .write(folder, rows);
  }

  private static void writeRegions(List<Regions.Effect> effects, Path folder) {
    new Table<Regions.Effect>(REGIONS)
        .text("term", effect -> effect.term().id())
        .text("contrast", effect -> effect.term().description())
        .whole("label", Regions.Effect::label)
        .real("percent_change", Regions.Effect::percent)
        .real("t", Regions.Effect::t)
        .real("p_fwe", Regions.Effect::familywiseP)
        .write(folder, effects.stream());
  }

  private static void writeClusters(List<Morphometry.TermMap> maps, Path folder) {
    record Row(ModelTerm term, Cluster cluster) {}
    Stream<Row> rows =
        maps.stream()
            .flatMap(map -> map.clusters().stream().map(each -> new Row(map.fit().term(), each)));
    new Table<Row>(CLUSTERS)
        .text("term", row -> row.term.id())
        .text("contrast", row -> row.term.description())
        .real("volume_mm3", row -> row.cluster.volumeMm3())
        .real("percent_change", row -> row.cluster.percent())
        .real("peak_t", row -> row.cluster.peakT())
        .real("peak_p_fwe", row -> row.cluster.peakP())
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
        .write(folder, rows);
  }
}
