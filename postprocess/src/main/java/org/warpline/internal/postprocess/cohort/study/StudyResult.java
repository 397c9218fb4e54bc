package org.warpline.internal.postprocess.cohort.study;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.postprocess.cohort.model.Design;

/**
 * What the analysis of a cohort found.
 *
 * @param pooled the members in the mean, the standard deviation and the vote
 * @param voters how many of those had labels
 * @param notes what the user should know of choices that were made for them
 */
public record StudyResult(
    Roster roster,
    StudySettings settings,
    List<Member> pooled,
    int voters,
    Morphometry.@Nullable Moments moments,
    @Nullable Model model,
    List<String> notes) {

  /** The fitted model; its members are the design's rows. */
  public record Model(
      Design design,
      List<Member> members,
      double smoothingMm,
      List<Morphometry.TermMap> maps,
      List<Regions.Effect> regions) {}

  public List<Member> worstFirst() {
    return roster.members().stream().sorted(Member.WORST_FIRST).toList();
  }

  public List<Member> failed() {
    return worstFirst().stream().filter(member -> !member.ok()).toList();
  }

  public List<Member> flagged() {
    return worstFirst().stream().filter(Member::flagged).toList();
  }
}
