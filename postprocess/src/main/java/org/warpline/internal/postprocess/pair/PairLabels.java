package org.warpline.internal.postprocess.pair;

import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Pass;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.measure.LabelTable;
import org.warpline.internal.postprocess.measure.Overlap;
import org.warpline.internal.postprocess.report.PairReport;
import org.warpline.internal.transform.Jacobian;
import org.warpline.internal.transform.resample.Footprint;
import org.warpline.internal.transform.resample.Resampling;

/** The labels of a pair on the fixed grid, and the outputs that come from them. */
final class PairLabels implements AutoCloseable {
  private final Pair pair;
  private final LabelNames names;
  private final @Nullable LabelVolume fixed;
  private final @Nullable LabelVolume moving;
  private final @Nullable Overlap overlap;

  PairLabels(Pair pair, LabelNames names) {
    this.names = names;
    this.pair = pair;
    LabelVolume given = pair.originals().fixed().labelVolume();
    if (given == null) {
      this.fixed = null;
    } else if (given.grid().matches(pair.warp().grid())) {
      this.fixed = new LabelVolume(given.indices().view(), given.ids());
    } else {
      this.fixed = stored(given, pair.displacementOf(Affine.IDENTITY));
    }
    this.moving = pair.originals().moving().labelVolume();
    this.overlap = fixed == null || moving == null ? null : new Overlap(fixed, moving);
  }

  /** Lets a pass warp the moving labels, count their overlap, and write them if there is a file. */
  void addTo(Pass pass, LazyVolume displacement, @Nullable Path file) {
    if (moving != null && (overlap != null || file != null)) {
      LazyVolume warped = through(moving, displacement);
      VolumeSink writer =
          file == null ? null : NiftiWriter.labels(file, warped.grid(), moving.ids());
      pass.add(
          warped, Stream.of(overlap, writer).filter(Objects::nonNull).toArray(VolumeSink[]::new));
    }
  }

  /** After that pass; NaN unless both images have labels. */
  double meanDice() {
    return overlap == null ? Double.NaN : overlap.meanDice();
  }

  /** After that pass; null unless both images have labels. */
  PairReport.@Nullable Labels forReport() {
    if (fixed == null || moving == null || overlap == null) {
      return null;
    }
    Overlap aligned = new Overlap(fixed, moving);
    through(moving, pair.displacementOf(pair.warp().affine())).drainInto(aligned, pair.workers());
    return new PairReport.Labels(aligned, overlap, names);
  }

  void writeTable(Path file) {
    LabelTable table = new LabelTable(pair.workers());
    LazyVolume determinant = Jacobian.determinant(pair.warp().displacement());
    if (fixed != null) {
      table.addVolumes("fixed", fixed);
      table.addMeanJacobian(fixed, determinant);
    }
    if (moving != null) {
      table.addVolumes("moving", moving);
      try (LabelVolume warped = stored(moving, pair.warp().displacement())) {
        table.addVolumes("warped", warped);
        if (fixed != null && overlap != null) {
          table.addAgreement(fixed, warped, overlap);
        } else {
          table.addMeanJacobian(warped, determinant);
        }
      }
    }
    table.write(file, names);
  }

  private LazyVolume through(LabelVolume labels, LazyVolume displacement) {
    Footprint footprint = new Footprint(labels.indices(), 0, pair.workers());
    return Resampling.image(footprint, displacement, Interpolation.NEAREST);
  }

  private LabelVolume stored(LabelVolume labels, LazyVolume displacement) {
    return Resampling.labels(labels, displacement, pair.scratch(), pair.workers());
  }

  @Override
  public void close() {
    if (fixed != null) {
      fixed.close();
    }
  }
}
