package org.warpline.internal.postprocess.cohort.study;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Provenance;

/** The file cohort.json: counts, settings and notes, for programs. It marks a whole result. */
final class Overview {
  static final String FILE_NAME = "cohort.json";

  private Overview() {}

  static void write(Findings findings, Path folder) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("version", Provenance.version());
    json.put("samples", findings.roster().members().size());
    json.put("failed", findings.failed().size());
    json.put("flagged", findings.flagged().size());
    json.put("pooled", findings.pooled().size());
    json.put("fused", findings.voters());
    json.put("with_affine", findings.settings().withAffine());
    Findings.Model model = findings.model();
    if (model != null) {
      Map<String, Object> terms = new LinkedHashMap<>();
      model.design().testedTerms().forEach(term -> terms.put(term.id(), term.description()));
      json.put("model", model.design().formula());
      json.put("terms", terms);
      json.put("model_samples", model.members().size());
      json.put("degrees_of_freedom", model.design().degreesOfFreedom());
      json.put("smoothing_mm", model.smoothingMm());
      json.put("permutations", findings.settings().permutations().count());
      json.put("seed", findings.settings().permutations().seed());
    }
    json.put("notes", findings.notes());
    Json.write(folder.resolve(FILE_NAME), json);
  }

  /** The terms that an earlier result in a folder has maps of. */
  static List<String> termIds(Path folder) {
    try {
      return Json.object(Json.read(folder.resolve(FILE_NAME)), "terms").keySet().stream()
          .filter(id -> id.matches("[a-z0-9_]+"))
          .toList();
    } catch (Failure noEarlierResult) {
      return List.of();
    }
  }
}
