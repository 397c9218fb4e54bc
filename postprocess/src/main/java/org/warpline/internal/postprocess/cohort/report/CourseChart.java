package org.warpline.internal.postprocess.cohort.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.warpline.internal.postprocess.cohort.course.Course;
import org.warpline.internal.postprocess.cohort.course.Visits;
import org.warpline.internal.postprocess.cohort.study.Member;
import org.warpline.internal.postprocess.cohort.study.StudyResult;
import org.warpline.internal.report.Axis;
import org.warpline.internal.report.Page;

/** One region's volume over time, for course.mustache: a line for each subject and each group. */
record CourseChart(String title, Axis years, Axis percent, List<Trend> groups) {
  /** The thin lines of all charts together, which bounds the size of the page. */
  private static final int MAX_LINES = 6000;

  private static final int MAX_CHARTS = 300;
  private static final int COLOURS = 6;

  /** A group's mean rate as a line, and the courses of its first subjects, as SVG paths. */
  record Trend(String group, int colour, double percentPerYear, String mean, String subjects) {}

  /** A subject's log volumes, less the value of their fitted line at its first visit. */
  private record Track(Visits visits, double logRate, List<Double> logRatios) {}

  /** The regions with the clearest effect of the model's first term come first. */
  static List<CourseChart> of(StudyResult findings) {
    Map<Long, Map<String, List<Track>>> byLabel = new LinkedHashMap<>();
    StudyResult.Model model = findings.model();
    if (model != null) {
      model.regions().forEach(effect -> byLabel.putIfAbsent(effect.label(), new TreeMap<>()));
    }
    for (Member subject : findings.pooled()) {
      Course course = subject.summary().course();
      Map<Long, Double> rates = course.logRates();
      for (Course.Volumes region : course.regions()) {
        Double rate = rates.get(region.label());
        if (rate != null) {
          byLabel
              .computeIfAbsent(region.label(), _ -> new TreeMap<>())
              .computeIfAbsent(subject.group(), _ -> new ArrayList<>())
              .add(track(subject.visits(), rate, region.volumesMm3()));
        }
      }
    }
    List<String> groups = List.copyOf(TermSection.byGroup(findings.pooled()).keySet());
    int linesPerGroup =
        MAX_LINES / Math.max(1, groups.size() * Math.min(MAX_CHARTS, byLabel.size()));
    return byLabel.entrySet().stream()
        .limit(MAX_CHARTS)
        .map(
            region ->
                chart(
                    findings.settings().names().title(region.getKey()),
                    region.getValue(),
                    groups,
                    linesPerGroup))
        .toList();
  }

  private static Track track(Visits visits, double logRate, List<Double> volumesMm3) {
    double start =
        volumesMm3.stream().mapToDouble(StrictMath::log).average().orElseThrow()
            - logRate * visits.meanYears();
    return new Track(
        visits, logRate, volumesMm3.stream().map(mm3 -> StrictMath.log(mm3) - start).toList());
  }

  private static CourseChart chart(
      String title, Map<String, List<Track>> byGroup, List<String> groups, int linesPerGroup) {
    List<Track> all = byGroup.values().stream().flatMap(List::stream).toList();
    double reach =
        all.stream()
            .flatMap(track -> track.logRatios.stream())
            .mapToDouble(ratio -> Math.abs(Course.percent(ratio)))
            .max()
            .orElseThrow();
    // At least ±2%, so that noise looks flat.
    double end = Math.max(2, Math.ceil(reach));
    CourseChart frame =
        new CourseChart(
            title, new Axis(0, spanYears(all), 40, 236), new Axis(-end, end, 116, 8), List.of());
    return new CourseChart(
        title,
        frame.years,
        frame.percent,
        byGroup.entrySet().stream()
            .map(
                group ->
                    frame.trend(
                        group.getKey(),
                        groups.indexOf(group.getKey()) % COLOURS,
                        group.getValue(),
                        linesPerGroup))
            .toList());
  }

  private static double spanYears(List<Track> tracks) {
    return tracks.stream().mapToDouble(track -> track.visits.spanYears()).max().orElseThrow();
  }

  private Trend trend(String group, int colour, List<Track> tracks, int lines) {
    StringBuilder subjects = new StringBuilder();
    for (Track track : tracks.subList(0, Math.min(lines, tracks.size()))) {
      for (int i = 0; i < track.logRatios.size(); i++) {
        subjects
            .append(i == 0 ? 'M' : 'L')
            .append(point(track.visits.visits().get(i).years(), track.logRatios.get(i)));
      }
    }
    double logRate = tracks.stream().mapToDouble(Track::logRate).average().orElseThrow();
    double last = spanYears(tracks);
    return new Trend(
        group,
        colour,
        Course.percent(logRate),
        "M" + point(0, 0) + "L" + point(last, logRate * last),
        subjects.toString());
  }

  private String point(double atYears, double logRatio) {
    return Page.decimals(years.position(atYears), 0)
        + " "
        + Page.decimals(percent.position(Course.percent(logRatio)), 1);
  }
}
