package org.warpline.internal.solver;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Machine.Operation;
import org.warpline.internal.numerics.field.Machine.Work;
import org.warpline.internal.numerics.field.Meter;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.map.Unfolding;
import org.warpline.internal.solver.optimise.Journal;

/** What one rank knows of a finished solve. */
record SolveSummary(
    Deliverable found,
    DistanceKind distance,
    boolean resumed,
    double mismatchRatio,
    Seconds elapsed) {
  /**
   * The time to find the velocity, to build both maps and search them for folds, and the part of
   * both that was communication.
   */
  record Seconds(double solve, double maps, double communication) {}

  /** All ranks call it. */
  SolverSummary gather(Domain domain) {
    Machine machine = domain.machine();
    Journal journal = found.journal();
    Unfolding.Result maps = found.maps();
    // Unfolding returns no map that has a fold.
    return new SolverSummary(
        journal.reason.converged(),
        lowerCase(journal.reason),
        journal.steps,
        journal.hessianProducts,
        mismatchRatio,
        lowerCase(distance),
        journal.beta,
        maps.detMin(),
        maps.detMax(),
        0,
        maps.rounds(),
        found.backedOff(),
        domain.shape().toString(),
        machine.ranks().size(),
        machine.ranks().traits().transport(),
        machine.ranks().traits().library(),
        machine.workers().threads(),
        machine.kernels().description(),
        resumed,
        domain.peakArrays(),
        seconds(machine),
        operations(machine),
        traffic(machine),
        journal.history);
  }

  private Map<String, Double> seconds(Machine machine) {
    Communicator ranks = machine.ranks();
    Meter fft = machine.meter(Work.FFT);
    Meter ghosts = machine.meter(Work.GHOSTS);
    Meter scatter = machine.meter(Work.SCATTER);
    Map<String, Double> seconds = new LinkedHashMap<>();
    seconds.put("solve", ranks.max(elapsed.solve + elapsed.maps));
    seconds.put("maps", ranks.max(elapsed.maps));
    seconds.put("comm", ranks.max(elapsed.communication));
    seconds.put("fft_compute", ranks.max(fft.computeSeconds()));
    seconds.put("fft_comm", ranks.max(fft.communicationSeconds()));
    seconds.put("interp_compute", ranks.max(ghosts.computeSeconds() + scatter.computeSeconds()));
    seconds.put(
        "interp_comm", ranks.max(ghosts.communicationSeconds() + scatter.communicationSeconds()));
    return seconds;
  }

  private static Map<String, Long> operations(Machine machine) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Operation operation : Operation.values()) {
      counts.put(lowerCase(operation), machine.counted(operation));
    }
    return counts;
  }

  private static Map<String, SolverSummary.Sent> traffic(Machine machine) {
    Map<String, SolverSummary.Sent> traffic = new LinkedHashMap<>();
    for (Work work : Work.values()) {
      Meter meter = machine.meter(work);
      long[] sums = machine.ranks().sum(new long[] {meter.messagesSent(), meter.bytesSent()});
      traffic.put(lowerCase(work), new SolverSummary.Sent(sums[1], sums[0]));
    }
    return traffic;
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
