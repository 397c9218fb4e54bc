package org.warpline.internal.app.register;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.ranks.RankOptions;
import org.warpline.internal.ranks.Ranks;
import org.warpline.internal.solver.SolveCommand;

/** The solver as warpline-solve in several processes, on Arrow files. */
final class SolveOnRanks implements SolveStage {
  private final Path prepared;
  private final Path solved;
  private final RankOptions ranks;
  private final List<String> options;

  /** With its files in a temporary folder, and the options to hand on. */
  SolveOnRanks(Path folder, RankOptions ranks, List<String> options) {
    this.prepared = folder.resolve("prepared");
    this.solved = folder.resolve("solved");
    this.ranks = ranks;
    this.options = options;
    try {
      Files.createDirectory(prepared);
    } catch (IOException e) {
      throw Failures.cannotWrite(prepared, e);
    }
  }

  @Override
  public VolumeStore prepared() {
    return new ArrowStore(prepared);
  }

  @Override
  public VolumeStore solved() {
    return new ArrowStore(solved);
  }

  @Override
  public SolverSummary solve(Workers workers, Progress progress) {
    progress.update(0, "starting " + ranks.ranks() + " ranks");
    List<String> args = new ArrayList<>(options);
    args.add("--prepared=" + prepared);
    args.add("--out=" + solved);
    Ranks.launch(ranks, SolveCommand.class, args);
    try {
      Files.delete(new ArrowStore(prepared).path(Handover.FIXED));
      Files.delete(new ArrowStore(prepared).path(Handover.MOVING));
    } catch (IOException e) {
      throw Failures.cannotWrite(prepared, e);
    }
    return Json.read(solved.resolve(OutputFolder.METRICS), SolverSummary.class);
  }
}
