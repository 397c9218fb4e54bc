package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.postprocess.cohort.course.Course;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.model.LinearModel;
import org.warpline.internal.postprocess.cohort.model.Measurements;
import org.warpline.internal.postprocess.cohort.model.ModelTerm;
import org.warpline.internal.postprocess.cohort.quality.Measure;

/** The cohort's model, fitted to the logarithm of each atlas region's volume. */
public final class Regions {
  /** What one term does to one region. */
  public record Effect(
      ModelTerm term, long label, String name, double percent, double t, double familywiseP) {
    public boolean isSignificant() {
      return familywiseP < Fit.ALPHA;
    }
  }

  private Regions() {}

  /** A member's volume for each label, as the model takes it. */
  public static SortedMap<Long, Double> volumesMm3(Member member, boolean withAffine) {
    double scale = withAffine ? 1 : member.get(Measure.AFFINE_SCALE);
    SortedMap<Long, Double> volumes = member.summary().volumesMm3();
    volumes.replaceAll((_, volumeMm3) -> volumeMm3 / scale);
    return volumes;
  }

  /**
   * What the model is fitted to: the logarithm of each volume, or of a subject its slope per year.
   */
  private static SortedMap<Long, Double> logarithms(Member member, boolean withAffine) {
    if (member.hasRate()) {
      return member.summary().course().logRates();
    }
    SortedMap<Long, Double> values = volumesMm3(member, withAffine);
    values.values().removeIf(volumeMm3 -> !(volumeMm3 > 0));
    values.replaceAll((_, volumeMm3) -> StrictMath.log(volumeMm3));
    return values;
  }

  /** For each tested term, the regions that all members have, the clearest effect first. */
  static List<Effect> fit(
      Design design, List<Member> members, StudySettings settings, Path scratch, Workers workers) {
    List<Long> labels = new ArrayList<>(logarithms(members.getFirst(), true).keySet());
    members.forEach(member -> labels.retainAll(logarithms(member, true).keySet()));
    List<Effect> effects = new ArrayList<>();
    try (Measurements data = new Measurements(members.size(), labels.size(), scratch)) {
      for (int i = 0; i < members.size(); i++) {
        Map<Long, Double> byLabel = logarithms(members.get(i), settings.withAffine());
        float[] values = new float[labels.size()];
        for (int site = 0; site < values.length; site++) {
          values[site] = byLabel.getOrDefault(labels.get(site), 0.0).floatValue();
        }
        data.put(i, values);
      }
      for (ModelTerm term : design.testedTerms()) {
        Fit fit = new LinearModel(design, term, 0).fit(data, settings.permutations(), workers);
        IntStream.range(0, labels.size())
            .mapToObj(site -> effect(fit, site, labels.get(site), settings.names()))
            .sorted(Comparator.comparingDouble(effect -> -Math.abs(effect.t)))
            .forEach(effects::add);
      }
    }
    return effects;
  }

  private static Effect effect(Fit fit, int site, long label, LabelNames names) {
    return new Effect(
        fit.term(),
        label,
        names.name(label),
        Course.percent(fit.effect()[site]),
        fit.t()[site],
        fit.familywiseP()[site]);
  }
}
