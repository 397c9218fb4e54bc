package org.warpline.internal.solver;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Machine.Operation;
import org.warpline.internal.numerics.field.Machine.Work;
import org.warpline.internal.numerics.field.Meter;
import org.warpline.internal.solver.map.Unfolding;
import org.warpline.internal.solver.optimise.Journal;

/** The solver's part of metrics.json. */
record SolveSummary(
    SolverSettings settings,
    Journal journal,
    boolean resumed,
    Unfolding.Result maps,
    double mismatchRatio,
    Seconds elapsed) {
  /** The time to find the velocity, and the time to build both maps and search them for folds. */
  record Seconds(double solve, double maps) {}

  /** All ranks call it. */
  Map<String, Object> toJson(Domain domain) {
    Machine machine = domain.machine();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("converged", journal.reason.converged());
    json.put("stop_reason", lowerCase(journal.reason));
    json.put("newton_iterations", journal.steps);
    json.put("hessian_matvecs", journal.hessianProducts);
    json.put("mismatch_ratio", mismatchRatio);
    json.put("beta", journal.beta);
    json.put("det_min", maps.detMin());
    json.put("det_max", maps.detMax());
    // Unfolding returns no map that has one.
    json.put("folds", 0);
    json.put("smoothing_rounds", maps.rounds());
    json.put("grid", domain.shape().toString());
    json.put("ranks", machine.ranks().size());
    json.put("threads", machine.workers().threads());
    json.put("kernels", machine.kernels().description());
    json.put("resumed", resumed);
    json.put("peak_fields", domain.peakArrays());
    json.put("seconds", seconds(machine));
    json.put("operations", operations(machine));
    json.put("traffic", traffic(machine));
    json.put("settings", settings.describe().toMap());
    json.put("history", journal.history);
    return json;
  }

  /** Each part is the time of the rank that spent most on it. */
  private Map<String, Object> seconds(Machine machine) {
    Communicator ranks = machine.ranks();
    Meter fft = machine.meter(Work.FFT);
    Meter ghosts = machine.meter(Work.GHOSTS);
    Meter scatter = machine.meter(Work.SCATTER);
    Map<String, Object> seconds = new LinkedHashMap<>();
    seconds.put("solve", ranks.max(elapsed.solve + elapsed.maps));
    seconds.put("maps", ranks.max(elapsed.maps));
    seconds.put("fft_compute", ranks.max(fft.computeSeconds()));
    seconds.put("fft_comm", ranks.max(fft.communicationSeconds()));
    seconds.put("interp_compute", ranks.max(ghosts.computeSeconds() + scatter.computeSeconds()));
    seconds.put(
        "interp_comm", ranks.max(ghosts.communicationSeconds() + scatter.communicationSeconds()));
    return seconds;
  }

  private static Map<String, Object> operations(Machine machine) {
    Map<String, Object> counts = new LinkedHashMap<>();
    for (Operation operation : Operation.values()) {
      counts.put(lowerCase(operation), machine.counted(operation));
    }
    return counts;
  }

  /** What all ranks sent, apart from the few numbers of each global sum. */
  private static Map<String, Object> traffic(Machine machine) {
    Map<String, Object> traffic = new LinkedHashMap<>();
    for (Work work : Work.values()) {
      Meter meter = machine.meter(work);
      long[] sums = machine.ranks().sum(new long[] {meter.messagesSent(), meter.bytesSent()});
      traffic.put(lowerCase(work), new TreeMap<>(Map.of("messages", sums[0], "bytes", sums[1])));
    }
    return traffic;
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
