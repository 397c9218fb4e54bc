package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.warpline.internal.core.Workers;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.model.LinearModel;
import org.warpline.internal.postprocess.cohort.model.Measurements;
import org.warpline.internal.postprocess.cohort.model.ModelTerm;
import org.warpline.internal.postprocess.cohort.quality.Measure;

/** The cohort's model, fitted to the logarithm of each atlas region's volume. */
public final class Regions {
  /** What one term does to one region. */
  public record Effect(ModelTerm term, long label, double percent, double t, double familywiseP) {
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

  /** For each tested term, the regions that all members have, the clearest effect first. */
  static List<Effect> fit(
      Design design, List<Member> members, StudySettings settings, Path scratch, Workers workers) {
    List<Long> labels = new ArrayList<>(volumesMm3(members.getFirst(), true).keySet());
    for (Member member : members) {
      Map<Long, Double> volumes = volumesMm3(member, true);
      labels.removeIf(label -> !(volumes.getOrDefault(label, 0.0) > 0));
    }
    List<Effect> effects = new ArrayList<>();
    try (Measurements data = new Measurements(members.size(), labels.size(), scratch)) {
      for (int i = 0; i < members.size(); i++) {
        Map<Long, Double> volumes = volumesMm3(members.get(i), settings.withAffine());
        float[] logarithms = new float[labels.size()];
        for (int site = 0; site < logarithms.length; site++) {
          logarithms[site] = (float) StrictMath.log(volumes.getOrDefault(labels.get(site), 1.0));
        }
        data.put(i, logarithms);
      }
      for (ModelTerm term : design.testedTerms()) {
        Fit fit = new LinearModel(design, term, 0).fit(data, settings.permutations(), workers);
        IntStream.range(0, labels.size())
            .mapToObj(site -> effect(fit, site, labels.get(site)))
            .sorted(Comparator.comparingDouble(effect -> -Math.abs(effect.t)))
            .forEach(effects::add);
      }
    }
    return effects;
  }

  private static Effect effect(Fit fit, int site, long label) {
    return new Effect(
        fit.term(),
        label,
        Cluster.percent(fit.effect()[site]),
        fit.t()[site],
        fit.familywiseP()[site]);
  }
}
