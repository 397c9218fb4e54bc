package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.formats.table.SheetNumbers;
import org.warpline.internal.formats.table.TraitRules;
import org.warpline.internal.postprocess.cohort.model.Variable;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.postprocess.cohort.quality.Screening;
import org.warpline.internal.postprocess.cohort.summary.Summary;
import org.warpline.internal.postprocess.cohort.table.Manifest;

/**
 * Every sample of a cohort, in the order of their names.
 *
 * @param covariates the columns of the samplesheet that the model is offered
 * @param covariatesNamed whether the user chose them
 */
public record Roster(List<Member> members, List<String> covariates, boolean covariatesNamed) {
  /**
   * Joins a samplesheet to the manifest of its results, and judges each result.
   *
   * @param named the covariates to use; null for all other columns
   */
  public static Roster read(Path samplesheet, Path manifest, @Nullable List<String> named) {
    Manifest samples = Manifest.read(samplesheet, Manifest.SAMPLE);
    List<String> covariates = covariates(samples, named);
    Manifest outcomes = Manifest.read(manifest, "summary");
    String key =
        samples.has(Manifest.ID) && outcomes.has(Manifest.ID) ? Manifest.ID : Manifest.SAMPLE;
    Map<String, Manifest.Entry> outcomeOf = outcomes.entriesBy(key);
    Set<String> known = samples.entriesBy(key).keySet();
    for (String listed : outcomeOf.keySet()) {
      if (!known.contains(listed)) {
        throw Failure.badFile(
            manifest, "lists '" + listed + "', which is not in " + samplesheet + ".");
      }
    }
    UnaryOperator<String> groups =
        TraitRules.categories(samples.sheet(), samples.sheet().column(Variable.GROUP));
    List<Member> members = new ArrayList<>();
    for (Manifest.Entry row : samples.entries().values()) {
      String group = groups.apply(row.text(Variable.GROUP));
      members.add(member(members.size() + 1, row, group, outcomeOf.get(row.key(key))));
    }
    Outliers outliers =
        new Outliers(members.stream().filter(Member::ok).map(m -> m.summary().measures()).toList());
    members.replaceAll(
        m ->
            m.ok()
                ? new Member(
                    m.number(),
                    m.row(),
                    m.group(),
                    m.result(),
                    outliers.judge(m.summary().measures()).withDoubts(m.summary().doubts()))
                : m);
    return new Roster(FollowUp.screened(List.copyOf(members)), covariates, named != null);
  }

  /** Whether the members are subjects, whose rates of change are compared. */
  public boolean isLongitudinal() {
    return members.stream().anyMatch(Member::hasVisits);
  }

  /** The group and the covariates, for some of the members. */
  List<Variable> variables(List<Member> chosen) {
    return Stream.concat(Stream.of(Variable.GROUP), covariates.stream())
        .map(name -> new Variable(name, cells(name, chosen)))
        .toList();
  }

  /** A column's cells, with a decimal point in every number and one spelling of each word. */
  private static List<String> cells(String column, List<Member> chosen) {
    if (chosen.isEmpty() || column.equals(Variable.GROUP)) {
      return chosen.stream().map(Member::group).toList();
    }
    Sheet sheet = chosen.getFirst().row().sheet();
    SheetNumbers numbers = sheet.numbers(TraitRules.columns(sheet, _ -> {}));
    UnaryOperator<String> categories = TraitRules.categories(sheet, sheet.column(column));
    return chosen.stream()
        .map(member -> TraitRules.uncapped(column, member.row().text(column)))
        .map(
            cell ->
                numbers.parse(cell).stream()
                    .mapToObj(TraitRules::plain)
                    .findFirst()
                    .orElseGet(() -> categories.apply(cell)))
        .toList();
  }

  private static List<String> covariates(Manifest samples, @Nullable List<String> named) {
    List<String> offered =
        IntStream.of(TraitRules.columns(samples.sheet(), _ -> {}))
            .mapToObj(samples.sheet().header()::cell)
            .filter(name -> !Sheet.key(name).equals(Variable.GROUP))
            .toList();
    if (named == null) {
      return offered;
    }
    List<String> wanted =
        named.stream().map(String::strip).filter(name -> !name.isEmpty()).toList();
    List<String> keys = offered.stream().map(Sheet::key).toList();
    if (wanted.equals(List.of("none")) && !keys.contains("none")) {
      return List.of();
    }
    for (String name : wanted) {
      if (!keys.contains(Sheet.key(name))) {
        throw Failure.badFile(
            samples.sheet().file(),
            "has no covariate '"
                + name
                + "'. It has: "
                + (offered.isEmpty() ? "none" : String.join(", ", offered))
                + ".");
      }
    }
    return wanted.stream()
        .map(name -> offered.get(keys.indexOf(Sheet.key(name))))
        .distinct()
        .toList();
  }

  private static Member member(
      int number, Manifest.Entry row, String group, Manifest.@Nullable Entry outcome) {
    Optional<Path> folder = outcome == null ? Optional.empty() : outcome.path("summary");
    if (folder.isEmpty()) {
      String reason = outcome == null ? "" : outcome.text("reason");
      return Member.failed(number, row, group, reason.isEmpty() ? "no result" : reason);
    }
    try {
      Summary summary = Summary.read(folder.get());
      return new Member(number, row, group, summary, new Screening(0, List.of()));
    } catch (Failure unreadable) {
      return Member.failed(number, row, group, String.valueOf(unreadable.getMessage()));
    }
  }
}
