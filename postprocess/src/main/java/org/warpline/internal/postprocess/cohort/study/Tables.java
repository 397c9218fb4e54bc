package org.warpline.internal.postprocess.cohort.study;

import static org.warpline.internal.postprocess.cohort.table.Table.Column.real;
import static org.warpline.internal.postprocess.cohort.table.Table.Column.text;
import static org.warpline.internal.postprocess.cohort.table.Table.Column.truth;
import static org.warpline.internal.postprocess.cohort.table.Table.Column.whole;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.postprocess.cohort.model.Term;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.summary.Summary.RegionVolume;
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

  static void write(Findings findings, Path folder) {
    writeQc(findings, folder);
    writeVolumes(findings.roster().members().stream().filter(Member::ok).toList(), folder);
    Findings.Model model = findings.model();
    if (model != null) {
      writeClusters(model.maps(), folder);
      if (!model.regions().isEmpty()) {
        writeRegions(model.regions(), folder);
      }
    }
  }

  private static void writeQc(Findings findings, Path folder) {
    List<Table.Column> columns =
        new ArrayList<>(
            List.of(
                text("sample"),
                text("status"),
                text("reason"),
                truth("flagged"),
                text("group"),
                truth("pooled"),
                real("outlier_score")));
    Arrays.stream(Measure.values()).forEach(measure -> columns.add(real(measure.key())));
    Set<Integer> pooled =
        findings.pooled().stream().map(Member::number).collect(Collectors.toSet());
    try (Table table = new Table(folder, QC, columns)) {
      for (Member member : findings.worstFirst()) {
        List<Object> row =
            new ArrayList<>(
                List.of(
                    member.name(),
                    member.ok() ? "ok" : "failed",
                    member.verdict().reason(),
                    member.flagged(),
                    member.group(),
                    pooled.contains(member.number()),
                    member.verdict().score()));
        Arrays.stream(Measure.values()).forEach(measure -> row.add(member.get(measure)));
        table.add(row);
      }
    }
  }

  private static void writeVolumes(List<Member> members, Path folder) {
    List<Table.Column> columns =
        List.of(
            text("sample"),
            text("group"),
            whole("label"),
            real("volume_mm3"),
            real("normalised_volume_mm3"));
    try (Table table = new Table(folder, VOLUMES, columns)) {
      for (Member member : members) {
        double scale = member.get(Measure.AFFINE_SCALE);
        for (RegionVolume region : member.summary().volumes()) {
          double volumeMm3 = region.volumeMm3();
          table.add(
              List.of(member.name(), member.group(), region.label(), volumeMm3, volumeMm3 / scale));
        }
      }
    }
  }

  private static void writeRegions(List<Regions.Effect> effects, Path folder) {
    List<Table.Column> columns =
        List.of(
            text("term"),
            text("contrast"),
            whole("label"),
            real("percent_change"),
            real("t"),
            real("p_fwe"));
    try (Table table = new Table(folder, REGIONS, columns)) {
      for (Regions.Effect effect : effects) {
        Term term = effect.term();
        table.add(
            List.of(
                term.id(),
                term.description(),
                effect.label(),
                effect.percent(),
                effect.t(),
                effect.familywiseP()));
      }
    }
  }

  private static void writeClusters(List<Morphometry.TermMap> maps, Path folder) {
    List<Table.Column> columns =
        List.of(
            text("term"),
            text("contrast"),
            real("volume_mm3"),
            real("percent_change"),
            real("peak_t"),
            real("peak_p_fwe"),
            real("x"),
            real("y"),
            real("z"),
            whole("label"));
    try (Table table = new Table(folder, CLUSTERS, columns)) {
      for (Morphometry.TermMap map : maps) {
        Term term = map.fit().term();
        for (Cluster cluster : map.clusters()) {
          List<Object> row =
              new ArrayList<>(
                  List.of(
                      term.id(),
                      term.description(),
                      cluster.volumeMm3(),
                      cluster.percent(),
                      cluster.peakT(),
                      cluster.peakP()));
          row.addAll(cluster.peakMm());
          row.add(cluster.label().isPresent() ? (Object) cluster.label().getAsLong() : Double.NaN);
          table.add(row);
        }
      }
    }
  }
}
