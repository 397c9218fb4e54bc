package org.warpline.internal.postprocess.pair;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Pass;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.postprocess.report.PairReport;
import org.warpline.internal.report.GreyImage;
import org.warpline.internal.transform.WarpPair;

/** Stage 3 for one pair: tests the map, measures it, and writes the chosen files. */
public final class Postprocess {
  /** The outputs that take a pass of their own. */
  private static final Set<Output> OWN_PASS =
      EnumSet.of(
          Output.INVERSE_WARP,
          Output.JACOBIAN,
          Output.LOG_JACOBIAN,
          Output.LOG_JACOBIAN_NONAFFINE,
          Output.DISPLACEMENT,
          Output.STRAIN,
          Output.RESIDUAL_BEFORE,
          Output.RESIDUAL_AFTER);

  /** What is kept of the velocity, one attempt after the other. */
  private static final double[] BACK_OFF_FRACTIONS = {0.5, 0.25, 0};

  private Postprocess() {}

  /** Writes every chosen file into a folder. The caller adds metrics.json, last. */
  public static PairResult run(
      Originals originals,
      Solution found,
      Set<Output> outputs,
      LabelNames names,
      Path folder,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    progress.update(0, "testing the warp for folds");
    boolean inverted =
        outputs.contains(Output.INVERSE_WARP) || outputs.contains(Output.INVERSE_ERROR);
    Unfolded unfolded = withoutFolds(originals, found, inverted, scratch, workers, progress);
    Solution solution = unfolded.solution;
    Pair pair = unfolded.pair;
    if (inverted) {
      WarpPair.warnOfMisses(pair.registration().inverseMisses(), progress);
    }
    progress.update(0.25, "warping");
    Metrics metrics;
    try (PairLabels labels = new PairLabels(pair, names)) {
      warpInOnePass(pair, labels, outputs, folder);

      List<Output> fields = OWN_PASS.stream().filter(outputs::contains).toList();
      for (Output field : fields) {
        progress.update(
            0.5 + 0.3 * fields.indexOf(field) / fields.size(), "writing " + field.fileName());
        PairFields.write(field, pair, folder.resolve(field.fileName()));
      }
      Double roundTripMm =
          outputs.contains(Output.INVERSE_ERROR)
              ? PairFields.writeInverseError(pair, folder.resolve(Output.INVERSE_ERROR.fileName()))
              : null;
      metrics = pair.metrics(solution, inverted, labels.meanDice(), roundTripMm);
      if (outputs.contains(Output.LABEL_TABLE)) {
        progress.update(0.8, "measuring the labels");
        labels.writeTable(folder.resolve(Output.LABEL_TABLE.fileName()));
      }
      if (outputs.contains(Output.REPORT)) {
        progress.update(0.9, "drawing the report");
        Path file = folder.resolve(Output.REPORT.fileName());
        GreyImage fixed = new GreyImage(pair.fixed(), originals.fixed().labelVolume());
        GreyImage moving =
            new GreyImage(
                new Foreground(originals.moving().image(), null), originals.moving().labelVolume());
        new PairReport(
                originals.fixed().fileName(),
                originals.moving().fileName(),
                metrics,
                labels.forReport(),
                names)
            .write(file, fixed, moving, pair.warp(), workers);
      }
    }
    if (outputs.contains(Output.OVERLAP)) {
      ComparedWeights.write(pair, solution.prepared(), folder.resolve(Output.OVERLAP.fileName()));
    }
    if (outputs.contains(Output.AFFINE)) {
      ItkAffine.write(folder.resolve(Output.AFFINE.fileName()), solution.affine());
    }
    if (outputs.contains(Output.VELOCITY)) {
      copyVelocity(solution.store(), new ArrowStore(folder));
    }
    metrics
        .verdict()
        .reasons()
        .forEach(reason -> progress.warn("the result is doubtful: " + reason));
    return new PairResult(metrics, pair.registration());
  }

  private record Unfolded(Solution solution, Pair pair) {}

  /** Tests the warps, and backs off while one of them folds beyond repair. */
  private static Unfolded withoutFolds(
      Originals originals,
      Solution found,
      boolean inverted,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    SolverSummary solver = found.solver();
    Solution solution = found;
    for (int attempt = 0; ; attempt++) {
      try {
        Pair pair = Pair.of(originals, solution, scratch, workers);
        if (inverted) {
          progress.update(0.1, "inverting the warp");
          pair.registration().inverse();
        }
        return new Unfolded(solution, pair);
      } catch (Failure failure) {
        if (failure.exitCode() != Failure.NO_USABLE_MAP
            || solver == null
            || attempt == BACK_OFF_FRACTIONS.length) {
          throw failure;
        }
        solution = ShortenedFlow.of(found, solver, BACK_OFF_FRACTIONS[attempt], scratch, workers);
      }
    }
  }

  /** The warp, the warped image and the warped labels share each row of displacement. */
  private static void warpInOnePass(
      Pair pair, PairLabels labels, Set<Output> outputs, Path folder) {
    LazyVolume displacement = pair.warp().displacement().shared();
    Grid grid = displacement.grid();
    try (Pass pass = new Pass(grid.shape())) {
      if (outputs.contains(Output.WARP)) {
        pass.add(displacement, ItkWarp.writer(folder.resolve(Output.WARP.fileName()), grid));
      }
      if (outputs.contains(Output.WARPED)) {
        LazyVolume warped = pair.movingThrough(displacement);
        Path file = folder.resolve(Output.WARPED.fileName());
        pass.add(warped, NiftiWriter.image(file, warped.header()));
      }
      Path labelsFile = folder.resolve(Output.WARPED_LABELS.fileName());
      labels.addTo(pass, displacement, outputs.contains(Output.WARPED_LABELS) ? labelsFile : null);
      pass.run(pair.workers());
    }
  }

  private static void copyVelocity(VolumeStore from, VolumeStore to) {
    try (VolumeSource velocity = from.source(Handover.VELOCITY)) {
      to.create(Handover.VELOCITY, velocity.header());
      try (VolumeSink sink = to.sink(Handover.VELOCITY)) {
        Slabs.copy(velocity, sink);
      }
    }
  }
}
