package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.postprocess.cohort.fusion.Fusion;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.summary.Summary;

/** Analyses a cohort as far as its samples allow, and notes whatever had to be left out. */
public final class Study {
  private static final String FUSED_LABELS = "fused_labels.nii.gz";

  private final Roster roster;
  private final StudySettings settings;
  private final OutputFolder out;
  private final Workers workers;
  private final List<String> notes = new ArrayList<>();

  public Study(Roster roster, StudySettings settings, OutputFolder out, Workers workers) {
    this.roster = roster;
    this.settings = settings;
    this.out = out;
    this.workers = workers;
  }

  /** The files that a study writes into a folder, with the maps of an earlier one there. */
  public static List<String> fileNames(Path folder) {
    List<String> names =
        new ArrayList<>(
            List.of(
                FUSED_LABELS,
                Morphometry.MEAN,
                Morphometry.SD,
                Morphometry.RATE_MEAN,
                Morphometry.RATE_SD));
    Overview.termIds(folder).forEach(id -> names.addAll(Morphometry.fileNames(id)));
    names.addAll(Tables.fileNames());
    names.add(Overview.FILE_NAME);
    return names;
  }

  /** Writes the maps and tables. Without a common reference there are only the tables. */
  public StudyResult run(@Nullable CohortReference reference, Progress progress) {
    List<Member> pooled = pool(reference);
    StudyResult findings = new StudyResult(roster, settings, pooled, 0, null, null, notes);
    if (reference != null && !pooled.isEmpty()) {
      progress.update(0, "averaging the log-Jacobians");
      Morphometry morphometry = new Morphometry(reference, settings, workers);
      Morphometry.Moments moments = morphometry.writeMoments(pooled, out.staging());
      List<Path> votes =
          pooled.stream().flatMap(member -> member.summary().votes().stream()).toList();
      if (!votes.isEmpty()) {
        progress.update(0.1, "fusing the labels");
        Fusion.write(out.file(FUSED_LABELS), reference.image().grid(), votes, workers);
      }
      StudyResult.Model model = fit(morphometry, pooled, progress.part(0.3, 1)).orElse(null);
      findings = new StudyResult(roster, settings, pooled, votes.size(), moments, model, notes);
    }
    Tables.write(findings, out.staging());
    Overview.write(findings, out.staging());
    return findings;
  }

  private List<Member> pool(@Nullable CohortReference reference) {
    List<Member> pooled = new ArrayList<>(roster.members().stream().filter(Member::ok).toList());
    if (pooled.isEmpty()) {
      notes.add("No sample was registered, so there are no maps.");
    } else if (reference == null) {
      notes.add("The samples have no common reference, so there are no maps.");
      pooled.clear();
    } else {
      String fingerprint = Summary.fingerprint(reference.foreground().image());
      leaveOut(
          pooled,
          "Registered to another reference",
          member -> !member.summary().reference().equals(fingerprint));
      leaveOut(pooled, "Flagged", member -> member.flagged() && !settings.keepFlagged());
      if (roster.isLongitudinal()) {
        leaveOut(pooled, "Without visits at two times", member -> !member.hasRate());
        notes.addAll(FollowUp.notes(roster.members(), pooled));
      }
    }
    return pooled;
  }

  private void leaveOut(List<Member> pooled, String why, Predicate<Member> which) {
    List<String> names = pooled.stream().filter(which).map(Member::name).toList();
    if (pooled.removeIf(which)) {
      notes.add(
          why + ", so left out of the maps, the model and the vote: " + Design.listed(names) + ".");
    }
  }

  private Optional<StudyResult.Model> fit(
      Morphometry morphometry, List<Member> pooled, Progress progress) {
    if (pooled.stream().allMatch(member -> member.summary().linear())) {
      notes.add("No map has a deformable part, so there is no model of local volume.");
      return Optional.empty();
    }
    List<String> names = pooled.stream().map(Member::name).toList();
    Optional<Design> found =
        Design.of(names, roster.variables(pooled), roster.covariatesNamed(), notes::add);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Design design = found.get();
    List<Member> members = design.rows().stream().map(pooled::get).toList();
    List<Morphometry.TermMap> maps = morphometry.writeTermMaps(design, members, out, progress);
    maps.stream().map(Morphometry.TermMap::fit).forEach(this::noteIfPowerless);
    List<Regions.Effect> regions = Regions.fit(design, members, settings, out.scratch(), workers);
    return Optional.of(
        new StudyResult.Model(design, members, morphometry.smoothingMm(), maps, regions));
  }

  private void noteIfPowerless(Fit fit) {
    if (fit.smallestP() >= Fit.ALPHA) {
      notes.add(
          String.format(
              Locale.ROOT,
              "With so few samples or permutations, no p-value for %s can be below %.2f.",
              fit.term().description(),
              fit.smallestP()));
    }
  }
}
