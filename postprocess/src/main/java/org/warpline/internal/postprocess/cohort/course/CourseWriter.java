package org.warpline.internal.postprocess.cohort.course;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.formats.table.Csv;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.cohort.field.AnalysisGrid;
import org.warpline.internal.postprocess.cohort.field.CellField;
import org.warpline.internal.postprocess.pair.Output;
import org.warpline.internal.transform.DisplacementField;
import org.warpline.internal.transform.Jacobian;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.Warp;
import org.warpline.internal.transform.resample.Resampling;

/** Carries what changed between a subject's visits from its average to the reference. */
public final class CourseWriter {
  private static final String RATE_MAP = "log_jacobian_per_year.nii.gz";
  private static final String RATE_TABLE = "change_per_year.csv";
  private static final String COMPOSED_WARP = "warp_from_reference.nii.gz";

  /** What it adds to the result folder of the average. */
  public static final List<String> FILE_NAMES =
      List.of(Visits.AVERAGE, Visits.FOLDER, Visits.INDEX, RATE_MAP, RATE_TABLE);

  private final Path subject;
  private final Visits visits;
  private final Warp toAverage;
  private final Scratch scratch;
  private final Workers workers;

  /** The warp takes the reference's points to those of the average in the subject's folder. */
  public CourseWriter(Path subject, Warp toAverage, Scratch scratch, Workers workers) {
    this.subject = subject;
    this.visits = Visits.read(subject);
    this.toAverage = toAverage;
    this.scratch = scratch;
    this.workers = workers;
  }

  /**
   * Writes into the result folder and the summary, if there is one.
   *
   * @param integrals of a map on the reference's grid over each region, in mm³
   */
  public void write(
      Function<LazyVolume, Map<Long, Double>> integrals,
      LabelNames names,
      Path result,
      @Nullable Path summary) {
    copySubject(result);
    AnalysisGrid analysis = AnalysisGrid.of(toAverage.grid());
    double[] weights = visits.slopeWeights();
    float[] rates = new float[analysis.cells()];
    Map<Long, List<Double>> volumesMm3 = new TreeMap<>();
    for (int i = 0; i < weights.length; i++) {
      Path visit = result.resolve(Visits.FOLDER).resolve(visits.visits().get(i).name());
      try (Volume toVisit =
              ItkWarp.load(visit.resolve(Output.WARP.fileName()), scratch, Progress.SILENT);
          Volume ratios = Jacobian.determinant(LazyVolume.of(toVisit)).store(scratch, workers)) {
        // By the chain rule, so that the large warp's rounding is the same for every visit.
        LazyVolume carried =
            Resampling.image(ratios, toAverage.displacement(), Interpolation.LINEAR, 1);
        float[] means = analysis.means(carried, workers);
        for (int cell = 0; cell < rates.length; cell++) {
          rates[cell] += (float) (weights[i] * StrictMath.log(means[cell]));
        }
        integrals
            .apply(Resampling.scaledByJacobian(carried, toAverage.displacement()))
            .forEach(
                (label, mm3) -> volumesMm3.computeIfAbsent(label, _ -> new ArrayList<>()).add(mm3));
        if (Files.exists(result.resolve(Output.WARP.fileName()))) {
          writeComposed(DisplacementField.ofWarp(toVisit), visit.resolve(COMPOSED_WARP));
        }
      }
    }
    Course course =
        new Course(
            visits,
            volumesMm3.entrySet().stream()
                .map(region -> new Course.Volumes(region.getKey(), region.getValue()))
                .toList());
    CellField field = new CellField(analysis, rates);
    if (visits.hasRate()) {
      NiftiWriter.write(result.resolve(RATE_MAP), field.voxels());
      writeTable(course, names, result.resolve(RATE_TABLE));
    }
    if (summary != null) {
      Json.write(summary.resolve(Course.FILE_NAME), course);
      if (visits.hasRate()) {
        ArrowVolume.write(summary.resolve(Course.RATES), field.cells());
      }
    }
  }

  private void writeComposed(Transform toVisit, Path file) {
    double stepMm = toAverage.stepMm();
    toAverage
        .then(toVisit)
        .displacementOn(toAverage.grid())
        .changed(
            row -> {
              for (int x = 0; x < row.length; x++) {
                row[x] = (float) (stepMm * Math.rint(row[x] / stepMm));
              }
            })
        .drainInto(ItkWarp.writer(file, toAverage.grid()), workers);
  }

  private static void writeTable(Course course, LabelNames names, Path file) {
    try (Csv csv = new Csv(file, List.of("label", "name", "percent_per_year"))) {
      course
          .logRates()
          .forEach(
              (label, rate) -> csv.add(List.of(label, names.name(label), Course.percent(rate))));
    }
  }

  private void copySubject(Path result) {
    try {
      // The pipeline hands the folder over as a link.
      Path from = subject.toRealPath();
      for (String name : List.of(Visits.AVERAGE, Visits.INDEX, Visits.FOLDER)) {
        try (Stream<Path> tree = Files.walk(from.resolve(name))) {
          for (Path each : tree.toList()) {
            Files.copy(each, result.resolve(from.relativize(each)));
          }
        }
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(result.resolve(Visits.FOLDER), e);
    }
  }
}
