package org.warpline.internal.postprocess.cohort.summary;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.intensity.Fingerprint;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.cohort.course.CourseWriter;
import org.warpline.internal.postprocess.cohort.course.Visits;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;
import org.warpline.internal.postprocess.cohort.field.CellField;
import org.warpline.internal.postprocess.cohort.fusion.LocalMismatch;
import org.warpline.internal.postprocess.cohort.fusion.Votes;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.measure.LabelSums;
import org.warpline.internal.postprocess.measure.Strain;
import org.warpline.internal.postprocess.pair.PairResult;
import org.warpline.internal.transform.Jacobian;
import org.warpline.internal.transform.Warp;
import org.warpline.internal.transform.resample.Resampling;

/** Makes the {@link Summary} of a registered pair. */
public final class Summariser {
  private final Originals originals;
  private final PairResult result;
  private final Warp warp;
  private final Scratch scratch;
  private final Workers workers;

  public Summariser(Originals originals, PairResult result, Scratch scratch, Workers workers) {
    this.originals = originals;
    this.result = result;
    this.warp = result.registration().forward();
    this.scratch = scratch;
    this.workers = workers;
  }

  /** Writes an atlas of the fixed image on the moving image's grid. */
  public void carry(LabelVolume atlas, Path file) {
    LazyVolume back = result.registration().inverse().displacement();
    Resampling.image(atlas.indices(), back, Interpolation.NEAREST, 0)
        .drainInto(NiftiWriter.labels(file, back.grid(), atlas.ids()), workers);
  }

  public void write(@Nullable LabelVolume atlas, boolean hasReport, Path folder) {
    AnalysisMask fixed = AnalysisMask.of(originals.fixed().image(), workers);
    Foreground moving = new Foreground(originals.moving().image(), null);
    ArrowVolume.write(folder.resolve(Summary.LOG_JACOBIAN), logJacobian().cells());
    SliceStrip.write(folder.resolve(Summary.THUMBNAIL), fixed.anatomy(), moving, warp);
    LabelVolume labels = originals.moving().labelVolume();
    if (labels != null) {
      writeVotes(labels, fixed, moving, folder.resolve(Summary.VOTES));
    }
    new Summary(
            folder,
            Summary.fingerprint(fixed.image()),
            measures(),
            hasReport,
            isLinear(),
            result.metrics().verdict().reasons(),
            null)
        .write(
            atlas == null ? Map.of() : integrals(atlas, Jacobian.determinant(warp.displacement())));
  }

  /** Adds the visits of the subject whose average is the moving image. */
  public void writeCourse(
      Path subject,
      @Nullable LabelVolume atlas,
      LabelNames names,
      Path staging,
      @Nullable Path summary) {
    try (Volume average =
        ImageReading.DEFAULT.loadScalar(
            subject.resolve(Visits.AVERAGE), scratch, Progress.SILENT)) {
      if (!Fingerprint.of(average).equals(Fingerprint.of(originals.moving().image()))) {
        throw Failure.badFile(
            subject, "is another subject's folder: --moving must be its " + Visits.AVERAGE + ".");
      }
    }
    new CourseWriter(subject, warp, scratch, workers)
        .write(map -> atlas == null ? Map.of() : integrals(atlas, map), names, staging, summary);
  }

  /** The logarithm of each cell's volume ratio, beyond that of the affine part. */
  private CellField logJacobian() {
    CellField field = CellField.meansOf(Jacobian.determinant(warp.displacement()), workers);
    double scale = warp.affine().determinant();
    float[] values = field.values();
    for (int cell = 0; cell < values.length; cell++) {
      // Of a linear map, only the warp's rounding would remain.
      values[cell] = isLinear() ? 0 : (float) Math.log(values[cell] / scale);
    }
    return field;
  }

  private void writeVotes(LabelVolume labels, AnalysisMask fixed, Foreground moving, Path file) {
    LazyVolume displacement = warp.displacement();
    try (Volume warped =
        Resampling.image(moving.image(), displacement, Interpolation.LINEAR, moving.background())
            .store(scratch, workers)) {
      Votes.write(
          file,
          Resampling.image(labels.indices(), displacement, Interpolation.NEAREST, 0),
          labels.ids(),
          new LocalMismatch(fixed, warped, workers),
          workers);
    }
  }

  /** A Jacobian's integral over each region: unlike a count of voxels, it sees any small change. */
  private Map<Long, Double> integrals(LabelVolume atlas, LazyVolume determinant) {
    LazyVolume unmoved = Warp.of(Affine.IDENTITY, warp.grid(), scratch).displacement();
    try (LabelVolume regions =
        atlas.grid().matches(warp.grid())
            ? new LabelVolume(atlas.indices().view(), atlas.ids())
            : Resampling.labels(atlas, unmoved, scratch, workers)) {
      double voxelMm3 = Math.abs(warp.grid().voxelToWorld().determinant());
      double[] sums = LabelSums.of(regions, determinant::rows, workers);
      Map<Long, Double> volumesMm3 = new LinkedHashMap<>();
      for (int index = 1; index < sums.length; index++) {
        volumesMm3.put(atlas.id(index), voxelMm3 * sums[index]);
      }
      return volumesMm3;
    }
  }

  private Map<Measure, Double> measures() {
    Metrics metrics = result.metrics();
    DoubleSummaryStatistics stretches =
        Arrays.stream(Strain.stretches(warp.affine())).summaryStatistics();
    return Map.of(
        Measure.CORRELATION, metrics.match().correlationAfter(),
        Measure.DICE_MEAN, metrics.diceMean(),
        Measure.LOG_JACOBIAN_SD, metrics.warp().logDetSd(),
        Measure.AFFINE_SCALE, warp.affine().determinant(),
        Measure.AFFINE_ANISOTROPY, stretches.getMax() / stretches.getMin());
  }

  private boolean isLinear() {
    return result.metrics().solver() == null;
  }
}
