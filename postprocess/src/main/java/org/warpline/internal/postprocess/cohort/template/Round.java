package org.warpline.internal.postprocess.cohort.template;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.postprocess.cohort.quality.Screening;
import org.warpline.internal.transform.DisplacementField;
import org.warpline.internal.transform.Lattices;
import org.warpline.internal.transform.Transform;

/**
 * One round of building a template. Scan i was matched by p → Aᵢ exp(−vᵢ)(p). It is resampled once,
 * through Aᵢ exp(−vᵢ) exp(v̄) Ā⁻¹, which takes the mean velocity v̄ and the mean affine map Ā out
 * of the average's shape. One scan is in memory at a time.
 */
public final class Round {
  private final ImageReading images;
  private final Scratch scratch;
  private final Workers workers;
  private final Progress progress;

  public Round(ImageReading images, Scratch scratch, Workers workers, Progress progress) {
    this.images = images;
    this.scratch = scratch;
    this.workers = workers;
    this.progress = progress;
  }

  /** How many scans went in, how far the anatomy moved, and why each other scan was left out. */
  private record Report(int samples, double shiftMm, Map<String, String> leftOut) {}

  /** Writes the next template, and returns what the round did. Sums follow the list's order. */
  public Record run(Path template, List<Contribution> offered, Path out) {
    AnalysisMask foreground;
    try (Volume image = images.loadScalar(template, scratch, progress)) {
      foreground = AnalysisMask.of(image, workers);
    }
    if (foreground.cells().isEmpty()) {
      throw Failure.badFile(template, "is constant, so it shows no anatomy.");
    }
    Map<String, String> leftOut = new LinkedHashMap<>();
    List<Contribution> used = withoutOutliers(offered, leftOut);
    Affine unmean =
        MeanAffine.of(used.stream().map(Contribution::affine).toList(), foreground.centreMm())
            .inverse();
    Grid grid = foreground.analysis().fine();
    try (DisplacementField correction = correction(used)) {
      Average average = new Average(grid, scratch, workers);
      for (int i = 0; i < used.size(); i++) {
        progress.update(0.1 + 0.9 * i / used.size(), "averaging the scans");
        add(used.get(i), correction, unmean, average);
      }
      average.write(out);
      return new Report(
          used.size(), meanShiftMm(foreground, afterAffine(unmean, correction)), leftOut);
    }
  }

  private List<Contribution> withoutOutliers(
      List<Contribution> offered, Map<String, String> leftOut) {
    progress.update(0, "comparing the scans");
    List<Map<Measure, Double>> measures = offered.stream().map(Contribution::measures).toList();
    Outliers outliers = new Outliers(measures);
    List<Screening> screenings = measures.stream().map(outliers::judge).toList();
    // A cohort that is mostly unlike its first average needs every scan to get anywhere.
    boolean fewFlagged =
        2 * screenings.stream().filter(Screening::flagged).count() < offered.size();
    List<Contribution> used = new ArrayList<>();
    for (int i = 0; i < offered.size(); i++) {
      Contribution scan = offered.get(i);
      if (!MeanAffine.accepts(scan.affine())) {
        leftOut.put(scan.name(), "mirrored, or rotated by about 180 degrees");
      } else if (fewFlagged && screenings.get(i).flagged()) {
        leftOut.put(scan.name(), screenings.get(i).reason());
      } else {
        used.add(scan);
      }
    }
    leftOut.forEach((name, why) -> progress.warn(name + " is left out of this round: " + why));
    if (used.isEmpty()) {
      throw Failure.noUsableMap(
          "no scan was aligned with the template, so there is nothing to average.");
    }
    return used;
  }

  /** The map exp(v̄); null in an affine round. */
  private @Nullable DisplacementField correction(List<Contribution> scans) {
    Volume mean = null;
    for (Contribution scan : scans) {
      if (scan.solved().isPresent() != scans.getFirst().solved().isPresent()) {
        throw Failure.badCall("in one round, either all samples have a solve folder or none has.");
      }
      if (scan.solved().isPresent()) {
        try (VolumeSource velocity = scan.open(Handover.VELOCITY)) {
          mean = mean == null ? scratch.volume(velocity.header()) : mean;
          if (!velocity.grid().matches(mean.grid())) {
            throw Failure.badFile(
                scan.solved().get(), "was solved on another grid than the samples before it.");
          }
          accumulate(velocity, 1f / scans.size(), mean);
        }
      }
    }
    if (mean == null) {
      return null;
    }
    try (Volume inVoxels = mean;
        DisplacementField velocity = Lattices.ofBox(inVoxels, scratch, workers)) {
      return velocity.sampleOf(velocity.linear().exp(), scratch, workers).linear();
    }
  }

  private void accumulate(VolumeSource source, float weight, Volume sum) {
    List<Region> slabs = Slabs.of(sum.shape());
    workers.forEach(
        3 * slabs.size(),
        (worker, item) -> {
          Region slab = slabs.get(item / 3);
          float[] values = new float[slab.voxels()];
          float[] sums = new float[slab.voxels()];
          source.read(item % 3, slab, values);
          sum.read(item % 3, slab, sums);
          for (int i = 0; i < sums.length; i++) {
            sums[i] += weight * values[i];
          }
          sum.write(item % 3, slab, sums);
        });
  }

  private void add(
      Contribution scan, @Nullable DisplacementField correction, Affine unmean, Average average) {
    try (DisplacementField map = correction == null ? null : correctedMap(scan, correction);
        Volume image = images.loadScalar(scan.image(), scratch, Progress.SILENT)) {
      Transform toScan = afterAffine(unmean, map).then(Transform.of(scan.affine()));
      average.add(image, AnalysisMask.of(image, workers), toScan);
    }
  }

  private DisplacementField correctedMap(Contribution scan, Transform correction) {
    try (VolumeSource stored = scan.open(Handover.MAP);
        DisplacementField map = Lattices.ofBox(stored, scratch, workers)) {
      return map.sampleOf(correction.then(map), scratch, workers).linear();
    }
  }

  private static Transform afterAffine(Affine first, @Nullable Transform map) {
    return map == null ? Transform.of(first) : Transform.of(first).then(map);
  }

  /** How far the correction moves the anatomy, on average. It falls as the rounds converge. */
  private static double meanShiftMm(AnalysisMask foreground, Transform correction) {
    double sum = 0;
    for (int cell : foreground.cells().stream().toArray()) {
      int[] at = foreground.analysis().position(cell);
      double[] p = foreground.analysis().grid().voxelToWorld().apply(at[0], at[1], at[2]);
      double[] q = correction.apply(p);
      sum += StrictMath.hypot(StrictMath.hypot(q[0] - p[0], q[1] - p[1]), q[2] - p[2]);
    }
    return sum / foreground.cells().cardinality();
  }
}
