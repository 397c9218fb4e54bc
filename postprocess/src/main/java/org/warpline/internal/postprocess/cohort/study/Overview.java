package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.model.Permutations;

/** The file cohort.json: counts, settings and notes, for programs. It marks a whole result. */
record Overview(
    String version,
    int samples,
    int failed,
    int flagged,
    int pooled,
    int fused,
    boolean withAffine,
    boolean longitudinal,
    @Json.Inline @Nullable Fitted fitted,
    List<String> notes) {
  static final String FILE_NAME = "cohort.json";

  /** The model's formula, and the description of each tested term by its id. */
  record Fitted(
      String model,
      Map<String, String> terms,
      int modelSamples,
      int degreesOfFreedom,
      double smoothingMm,
      int permutations,
      long seed) {}

  static void write(StudyResult findings, Path folder) {
    StudyResult.Model model = findings.model();
    Json.write(
        folder.resolve(FILE_NAME),
        new Overview(
            Provenance.version(),
            findings.roster().members().size(),
            findings.failed().size(),
            findings.flagged().size(),
            findings.pooled().size(),
            findings.voters(),
            findings.settings().withAffine(),
            findings.roster().isLongitudinal(),
            model == null ? null : fitted(model, findings.settings().permutations()),
            findings.notes()));
  }

  private static Fitted fitted(StudyResult.Model model, Permutations permutations) {
    Design design = model.design();
    Map<String, String> terms = new LinkedHashMap<>();
    design.testedTerms().forEach(term -> terms.put(term.id(), term.description()));
    return new Fitted(
        design.formula(),
        terms,
        model.members().size(),
        design.degreesOfFreedom(),
        model.smoothingMm(),
        permutations.count(),
        permutations.seed());
  }

  /** The terms that an earlier result in a folder has maps of. */
  static List<String> termIds(Path folder) {
    try {
      return JsonObject.read(folder.resolve(FILE_NAME)).object("terms").keys().stream()
          .filter(id -> id.matches("[a-z0-9_]+"))
          .toList();
    } catch (Failure noEarlierModel) {
      return List.of();
    }
  }
}
