package org.warpline.internal.app.register;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.numerics.SingleRank;
import org.warpline.internal.ranks.StopSignal;
import org.warpline.internal.solver.Solver;
import org.warpline.internal.solver.SolverSettings;
import org.warpline.internal.solver.checkpoint.Checkpointing;

/** The solver as one rank in this process, on volumes in memory. */
record SolveHere(MemoryStore store, SolverSettings settings, @Nullable Path checkpoint)
    implements SolveStage {
  @Override
  public VolumeStore prepared() {
    return store;
  }

  @Override
  public VolumeStore solved() {
    return store;
  }

  @Override
  public SolverSummary solve(Workers workers, Progress progress) {
    SolverSummary summary;
    if (checkpoint == null) {
      summary = solve(workers, progress, Checkpointing.NONE);
    } else {
      try (StopSignal signal = new StopSignal()) {
        summary = solve(workers, progress, new Checkpointing(checkpoint, signal::raised));
      }
    }
    List.of(Handover.FIXED, Handover.MOVING).forEach(store::remove);
    return summary;
  }

  private SolverSummary solve(Workers workers, Progress progress, Checkpointing stops) {
    return Solver.solve(store, store, settings, new SingleRank(), workers, progress, stops);
  }
}
