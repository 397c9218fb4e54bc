package org.warpline.internal.solver.optimise;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.warpline.internal.core.Json;

/** What a solve has done so far, apart from its fields. A checkpoint holds all of it. */
public final class Journal {
  /** Whether each finished stage's result was kept. */
  public final List<Boolean> kept = new ArrayList<>();

  /** One entry for each point that the optimiser has left or ended on. */
  public final List<Object> history = new ArrayList<>();

  /** The objective at each point of the stage under way that the optimiser has left. */
  public final List<Double> values = new ArrayList<>();

  double firstGradientNorm;
  double firstDistance;
  public int steps;
  public int hessianProducts;

  /** Of the last stage that was kept. */
  public double beta;

  public Convergence.Reason reason = Convergence.Reason.ITERATION_LIMIT;

  public Map<String, Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kept", kept);
    json.put("values", values);
    json.put("first_gradient_norm", firstGradientNorm);
    json.put("first_distance", firstDistance);
    json.put("steps", steps);
    json.put("hessian_products", hessianProducts);
    json.put("beta", beta);
    json.put("reason", reason);
    json.put("history", history);
    return json;
  }

  public static Journal fromJson(Map<String, Object> json) {
    Journal journal = new Journal();
    Json.list(json, "kept").forEach(kept -> journal.kept.add(Boolean.TRUE.equals(kept)));
    Json.list(json, "values").forEach(value -> journal.values.add(((Number) value).doubleValue()));
    journal.firstGradientNorm = Json.number(json, "first_gradient_norm");
    journal.firstDistance = Json.number(json, "first_distance");
    journal.steps = (int) Json.number(json, "steps");
    journal.hessianProducts = (int) Json.number(json, "hessian_products");
    journal.beta = Json.number(json, "beta");
    journal.reason =
        Convergence.Reason.valueOf(String.valueOf(json.get("reason")).toUpperCase(Locale.ROOT));
    journal.history.addAll(Json.list(json, "history"));
    return journal;
  }
}
