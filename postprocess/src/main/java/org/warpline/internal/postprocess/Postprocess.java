package org.warpline.internal.postprocess;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.warpline.internal.cli.Progress;
import org.warpline.internal.numerics.Workers;
import org.warpline.internal.postprocess.measure.Anatomy;
import org.warpline.internal.postprocess.report.PairReport;
import org.warpline.internal.volume.Handover;
import org.warpline.internal.volume.Scratch;
import org.warpline.internal.volume.Slabs;
import org.warpline.internal.volume.VolumeSink;
import org.warpline.internal.volume.VolumeSource;
import org.warpline.internal.volume.VolumeStore;
import org.warpline.internal.volume.arrow.ArrowStore;
import org.warpline.internal.volume.itk.ItkAffine;

/** Stage 3 for one pair: tests the map, measures it, and writes the chosen files. */
public final class Postprocess {
  /** The maps of the deformation, in the order in which they are written. */
  private static final Set<Output> FIELDS =
      EnumSet.complementOf(
          EnumSet.of(
              Output.WARPED_LABELS,
              Output.AFFINE,
              Output.VELOCITY,
              Output.REPORT,
              Output.LABEL_TABLE));

  private Postprocess() {}

  /** Writes every chosen file into a folder. The caller adds metrics.json, last. */
  public static PairResult run(
      Originals originals,
      Solution solution,
      Set<Output> outputs,
      Path folder,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    progress.update(0, "testing the warp for folds");
    Pair pair = Pair.of(originals, solution, scratch, workers);
    Map<String, Object> metrics = new LinkedHashMap<>(solution.summary());
    PairMetrics.addForward(pair, metrics);
    if (outputs.contains(Output.INVERSE_WARP) || outputs.contains(Output.INVERSE_ERROR)) {
      progress.update(0.1, "inverting the warp");
      PairMetrics.addInverse(pair.registration().checkedInverse(), metrics);
    }
    progress.update(0.3, "measuring the labels");
    try (PairLabels labels = new PairLabels(pair)) {
      metrics.put("dice_mean", labels.meanDice());
      labels.write(outputs, folder);
      List<Output> fields = FIELDS.stream().filter(outputs::contains).toList();
      for (Output field : fields) {
        progress.update(
            0.4 + 0.5 * fields.indexOf(field) / fields.size(), "writing " + field.fileName());
        PairFields.write(field, pair, folder.resolve(field.fileName()), metrics);
      }
      if (outputs.contains(Output.REPORT)) {
        progress.update(0.9, "drawing the report");
        PairReport report = new PairReport(originals.fixedName(), originals.movingName(), metrics);
        report.addSlices(pair.fixed(), new Anatomy(originals.moving(), null), pair.warp(), workers);
        labels.addTo(report);
        report.write(folder.resolve(Output.REPORT.fileName()));
      }
    }
    if (outputs.contains(Output.AFFINE)) {
      ItkAffine.write(folder.resolve(Output.AFFINE.fileName()), solution.affine());
    }
    if (outputs.contains(Output.VELOCITY)) {
      copyVelocity(solution.store(), new ArrowStore(folder));
    }
    return new PairResult(metrics, pair.registration());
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
