package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.postprocess.cohort.course.Course;
import org.warpline.internal.postprocess.cohort.course.Visits;
import org.warpline.internal.postprocess.cohort.table.Table;

/** The tables of a longitudinal study. */
final class CourseTables {
  private static final String VISITS = "visits";
  private static final String VOLUMES = "visit_volumes";
  private static final String RATES = "rates";
  static final List<String> NAMES = List.of(VISITS, VOLUMES, RATES);

  private CourseTables() {}

  static void write(List<Member> subjects, LabelNames names, Path folder) {
    writeVisits(subjects, folder);
    writeVolumes(subjects, names, folder);
    writeRates(subjects, names, folder);
  }

  private static void writeVisits(List<Member> subjects, Path folder) {
    record Row(
        Member subject,
        String name,
        double years,
        double correlation,
        String status,
        String reason) {}
    Stream<Row> rows =
        subjects.stream()
            .flatMap(
                subject ->
                    Stream.concat(
                        subject.visits().visits().stream()
                            .map(
                                visit ->
                                    new Row(
                                        subject,
                                        visit.name(),
                                        visit.years(),
                                        visit.correlation(),
                                        "ok",
                                        String.join("; ", visit.doubts()))),
                        subject.visits().leftOut().stream()
                            .map(
                                visit ->
                                    new Row(
                                        subject,
                                        visit.name(),
                                        Double.NaN,
                                        Double.NaN,
                                        "failed",
                                        visit.reason()))));
    new Table<Row>(VISITS)
        .text("subject", row -> row.subject.name())
        .text("visit", Row::name)
        .text("status", Row::status)
        .text("reason", Row::reason)
        .real("years", Row::years)
        .real("correlation", Row::correlation)
        .write(folder, rows);
  }

  private static void writeVolumes(List<Member> subjects, LabelNames names, Path folder) {
    record Row(Member subject, Visits.Entry visit, long label, double volumeMm3) {}
    Stream<Row> rows =
        subjects.stream()
            .flatMap(
                subject -> {
                  List<Visits.Entry> visits = subject.visits().visits();
                  return subject.summary().course().regions().stream()
                      .flatMap(
                          region ->
                              IntStream.range(0, visits.size())
                                  .mapToObj(
                                      i ->
                                          new Row(
                                              subject,
                                              visits.get(i),
                                              region.label(),
                                              region.volumesMm3().get(i))));
                });
    new Table<Row>(VOLUMES)
        .text("subject", row -> row.subject.name())
        .text("group", row -> row.subject.group())
        .text("visit", row -> row.visit.name())
        .real("years", row -> row.visit.years())
        .whole("label", Row::label)
        .text("name", row -> names.name(row.label))
        .real("volume_mm3", Row::volumeMm3)
        .write(folder, rows);
  }

  private static void writeRates(List<Member> subjects, LabelNames names, Path folder) {
    record Row(Member subject, long label, double logRate) {}
    Stream<Row> rows =
        subjects.stream()
            .flatMap(
                subject ->
                    subject.summary().course().logRates().entrySet().stream()
                        .map(region -> new Row(subject, region.getKey(), region.getValue())));
    new Table<Row>(RATES)
        .text("subject", row -> row.subject.name())
        .text("group", row -> row.subject.group())
        .whole("visits", row -> (long) row.subject.visits().visits().size())
        .real("span_years", row -> row.subject.visits().spanYears())
        .whole("label", Row::label)
        .text("name", row -> names.name(row.label))
        .real("percent_per_year", row -> Course.percent(row.logRate))
        .write(folder, rows);
  }
}
