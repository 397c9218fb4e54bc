package org.warpline.internal.postprocess.cohort.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failures;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.postprocess.cohort.study.CohortReference;
import org.warpline.internal.postprocess.cohort.study.Member;
import org.warpline.internal.postprocess.cohort.study.Morphometry;
import org.warpline.internal.postprocess.cohort.study.StudyResult;
import org.warpline.internal.report.Page;

/**
 * The page of a cohort, for cohort.mustache: which samples need a look, and what the study found.
 */
public record CohortReport(
    StudyResult findings, @Nullable CohortReference reference, boolean isTemplate) {
  private static final String PAGE = "report.html";
  public static final List<String> FILE_NAMES = List.of(PAGE, SampleCard.THUMBNAILS);

  /** The other cards are folded away, so that the study's results stay in reach. */
  private static final int FIRST_CARDS = 12;

  private static final int FIRST_CHARTS = 8;

  static final double ALPHA = Fit.ALPHA;
  static final double OUTLIER_LIMIT = Outliers.LIMIT;

  record Courses(List<CourseChart> firstCharts, List<CourseChart> otherCharts) {}

  record Maps(MapPictures pictures, List<TermSection> terms, List<MapPictures.Scaled> moments) {}

  public void write(Path folder) {
    try {
      Files.createDirectories(folder.resolve(SampleCard.THUMBNAILS));
      for (Member member : registered()) {
        Files.copy(
            member.summary().thumbnail(), folder.resolve(new SampleCard(member).thumbnail()));
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(folder.resolve(SampleCard.THUMBNAILS), e);
    }
    Page.write(folder.resolve(PAGE), Page.render("cohort", this));
  }

  List<Member> registered() {
    return findings.worstFirst().stream().filter(Member::ok).toList();
  }

  String size() {
    int count = findings.roster().members().size();
    return count + (isLongitudinal() ? " subject" : " sample") + (count == 1 ? "" : "s");
  }

  boolean isLongitudinal() {
    return findings.roster().isLongitudinal();
  }

  @Nullable Courses courses() {
    List<CourseChart> charts = isLongitudinal() ? CourseChart.of(findings) : List.of();
    int shown = Math.min(FIRST_CHARTS, charts.size());
    return charts.isEmpty()
        ? null
        : new Courses(charts.subList(0, shown), charts.subList(shown, charts.size()));
  }

  String groupSizes() {
    return Design.listed(
        TermSection.byGroup(findings.roster().members()).entrySet().stream()
            .filter(group -> !group.getKey().isEmpty())
            .map(group -> group.getValue().size() + " " + group.getKey())
            .toList());
  }

  Set<String> groups() {
    return TermSection.byGroup(findings.roster().members()).keySet();
  }

  boolean hasGroups() {
    return groups().size() > 1;
  }

  boolean hasVoters() {
    return findings.voters() > 0;
  }

  List<SampleCard> firstCards() {
    return findings.worstFirst().stream().limit(FIRST_CARDS).map(SampleCard::new).toList();
  }

  List<SampleCard> otherCards() {
    return findings.worstFirst().stream().skip(FIRST_CARDS).map(SampleCard::new).toList();
  }

  @Nullable Maps maps() {
    if (reference == null) {
      return null;
    }
    MapPictures pictures = MapPictures.of(reference);
    StudyResult.Model model = findings.model();
    Morphometry.Moments moments = findings.moments();
    boolean withAffine = findings.settings().withAffine();
    int steps = isLongitudinal() ? 200 : 10;
    return new Maps(
        pictures,
        model == null
            ? List.of()
            : model.maps().stream()
                .map(map -> new TermSection(model, map, pictures, withAffine))
                .toList(),
        moments == null
            ? List.of()
            : List.of(
                pictures.coloured(moments.mean(), true, steps, "Mean log-Jacobian"),
                pictures.coloured(
                    moments.sd(), false, steps, "Standard deviation of the log-Jacobian")));
  }

  /** The measures that some sample has. */
  List<Measure> measured() {
    List<Member> all = registered();
    return Arrays.stream(Measure.values())
        .filter(measure -> all.stream().anyMatch(member -> Double.isFinite(member.get(measure))))
        .toList();
  }

  List<StripChart> measures() {
    List<Member> all = registered();
    return measured().stream()
        .map(measure -> StripChart.of(measure.title(), all, all, member -> member.get(measure)))
        .toList();
  }
}
