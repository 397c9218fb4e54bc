package org.warpline.internal.app.register;

import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.imaging.VolumeStore;

/** Where the solver runs, and so where its volumes are kept. */
interface SolveStage {
  /** For preprocess to fill. */
  VolumeStore prepared();

  /** Holds the velocity and the maps after {@link #solve}. */
  VolumeStore solved();

  /** Returns the solver's part of metrics.json. Of the prepared volumes only the weights remain. */
  SolverSummary solve(Workers workers, Progress progress);
}
