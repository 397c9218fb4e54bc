package org.warpline.internal.postprocess.cohort.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.postprocess.cohort.field.AnalysisGrid;
import org.warpline.internal.postprocess.cohort.field.CellField;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.model.LinearModel;
import org.warpline.internal.postprocess.cohort.model.Measurements;
import org.warpline.internal.postprocess.cohort.model.ModelTerm;
import org.warpline.internal.postprocess.cohort.model.Neighbours;
import org.warpline.internal.postprocess.cohort.quality.Measure;

/** Maps of the cohort's log-Jacobians. No more samples are in memory than there are threads. */
public final class Morphometry {
  static final String MEAN = "log_jacobian_mean.nii.gz";
  static final String SD = "log_jacobian_sd.nii.gz";
  static final String RATE_MEAN = "log_jacobian_per_year_mean.nii.gz";
  static final String RATE_SD = "log_jacobian_per_year_sd.nii.gz";

  /** Decisive among ten samples, and next to nothing among a hundred. */
  private static final int BORROWED_DEGREES = 4;

  /** The default smoothing as a fraction of the anatomy's size: 8 mm for a brain of 1.4 litres. */
  private static final double FWHM_PER_SIZE = 1 / 14.0;

  /** The mean and standard deviation over the samples. */
  public record Moments(CellField mean, CellField sd) {}

  /** One term's result at the reference's tested cells. */
  public record TermMap(Fit fit, List<Cluster> clusters, List<Cluster> tfceClusters) {}

  private final CohortReference reference;
  private final StudySettings settings;
  private final Workers workers;

  Morphometry(CohortReference reference, StudySettings settings, Workers workers) {
    this.reference = reference;
    this.settings = settings;
    this.workers = workers;
  }

  /** The effect, t, TFCE and p maps of a term. */
  static List<String> fileNames(String termId) {
    return Stream.of("effect_", "t_", "p_fwe_", "tfce_", "p_tfce_")
        .map(kind -> kind + termId + ".nii.gz")
        .toList();
  }

  /** Spreads values at the tested cells over the analysis grid. */
  public static CellField field(CohortReference reference, float[] values, float elsewhere) {
    float[] all = new float[reference.analysis().cells()];
    Arrays.fill(all, elsewhere);
    int[] cells = reference.tested().stream().toArray();
    for (int site = 0; site < cells.length; site++) {
      all[cells[site]] = values[site];
    }
    return new CellField(reference.analysis(), all);
  }

  double smoothingMm() {
    double sizeMm = reference.foreground().sizeMm();
    BigDecimal rounded = new BigDecimal(FWHM_PER_SIZE * sizeMm, new MathContext(2));
    return settings.smoothingMm().orElse(rounded.doubleValue());
  }

  /** Writes the mean and standard deviation, by Welford's updates in the members' order. */
  Moments writeMoments(List<Member> members, Path folder) {
    AnalysisGrid analysis = reference.analysis();
    double[] means = new double[analysis.cells()];
    double[] squares = new double[analysis.cells()];
    for (int seen = 1; seen <= members.size(); seen++) {
      float[] values = logJacobian(members.get(seen - 1)).values();
      double fraction = 1.0 / seen;
      for (int cell = 0; cell < values.length; cell++) {
        double step = values[cell] - means[cell];
        means[cell] += fraction * step;
        squares[cell] += step * (values[cell] - means[cell]);
      }
    }
    Moments moments =
        new Moments(
            new CellField(analysis, new float[means.length]),
            new CellField(analysis, new float[means.length]));
    for (int cell = 0; cell < means.length; cell++) {
      moments.mean.values()[cell] = (float) means[cell];
      moments.sd.values()[cell] =
          (float) Math.sqrt(squares[cell] / Math.max(1, members.size() - 1));
    }
    write(
        folder,
        members.getFirst().hasRate() ? List.of(RATE_MEAN, RATE_SD) : List.of(MEAN, SD),
        List.of(moments.mean, moments.sd));
    return moments;
  }

  /** Fits each tested term to the smoothed log-Jacobians of the design's members. */
  List<TermMap> writeTermMaps(
      Design design, List<Member> members, OutputFolder out, Progress progress) {
    int[] cells = reference.tested().stream().toArray();
    List<TermMap> maps = new ArrayList<>();
    try (Measurements data = new Measurements(members.size(), cells.length, out.scratch())) {
      progress.update(0, "smoothing the log-Jacobians");
      workers.forEach(
          members.size(),
          (worker, i) ->
              data.put(i, logJacobian(members.get(i)).smoothed(smoothingMm()).at(cells)));
      List<ModelTerm> terms = design.testedTerms();
      Neighbours neighbours = new Neighbours(reference.tested(), reference.analysis().shape());
      for (ModelTerm term : terms) {
        progress.update((1.0 + maps.size()) / (1 + terms.size()), "permuting " + term.id());
        Fit fit =
            new LinearModel(design, term, BORROWED_DEGREES)
                .fit(data, settings.permutations(), neighbours, workers);
        Fit.Enhanced tfce = Objects.requireNonNull(fit.tfce());
        write(
            out.staging(),
            fileNames(term.id()),
            List.of(
                field(reference, fit.effect(), 0),
                field(reference, fit.t(), 0),
                field(reference, fit.familywiseP(), 1),
                field(reference, tfce.scores(), 0),
                field(reference, tfce.familywiseP(), 1)));
        maps.add(
            new TermMap(
                fit,
                Cluster.find(fit, reference, settings.names()),
                Cluster.find(fit.byTfce(), reference, settings.names())));
      }
    }
    return maps;
  }

  /** Of a subject with visits, its slope per year. */
  private CellField logJacobian(Member member) {
    if (member.hasRate()) {
      return member.summary().logRates(reference.analysis());
    }
    CellField field = member.summary().logJacobian(reference.analysis());
    if (settings.withAffine()) {
      float affinePart = (float) StrictMath.log(member.get(Measure.AFFINE_SCALE));
      float[] values = field.values();
      for (int cell = 0; cell < values.length; cell++) {
        values[cell] += affinePart;
      }
    }
    return field;
  }

  private void write(Path folder, List<String> names, List<CellField> fields) {
    workers.forEach(
        names.size(),
        (worker, i) -> NiftiWriter.write(folder.resolve(names.get(i)), fields.get(i).voxels()));
  }
}
