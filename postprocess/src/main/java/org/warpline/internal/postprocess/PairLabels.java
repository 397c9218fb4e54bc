package org.warpline.internal.postprocess;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.postprocess.measure.LabelTable;
import org.warpline.internal.postprocess.measure.Overlap;
import org.warpline.internal.postprocess.report.PairReport;
import org.warpline.internal.postprocess.transform.LazyVolume;
import org.warpline.internal.postprocess.transform.MapGradient;
import org.warpline.internal.postprocess.transform.Resampling;
import org.warpline.internal.volume.Affine;
import org.warpline.internal.volume.LabelVolume;
import org.warpline.internal.volume.image.NiftiWriter;

/** The labels of a pair on the fixed grid, and the outputs that come from them. */
final class PairLabels implements AutoCloseable {
  private final Pair pair;
  private final @Nullable LabelVolume fixed;
  private final @Nullable LabelVolume warped;
  private final @Nullable Overlap overlap;

  PairLabels(Pair pair) {
    this.pair = pair;
    LabelVolume given = pair.originals().fixedLabels();
    LabelVolume moving = pair.originals().movingLabels();
    if (given == null) {
      this.fixed = null;
    } else if (given.grid().matches(pair.warp().grid())) {
      this.fixed = new LabelVolume(given.indices().view(), given.ids());
    } else {
      this.fixed = resampled(given, pair.displacementOf(Affine.IDENTITY));
    }
    this.warped = moving == null ? null : resampled(moving, pair.warp().displacement());
    this.overlap =
        fixed == null || warped == null ? null : new Overlap(fixed, warped, pair.workers());
  }

  /** NaN unless both images have labels. */
  double meanDice() {
    return overlap == null ? Double.NaN : overlap.meanDice();
  }

  void write(Set<Output> outputs, Path folder) {
    if (warped != null && outputs.contains(Output.WARPED_LABELS)) {
      Path file = folder.resolve(Output.WARPED_LABELS.fileName());
      LazyVolume.of(warped.indices())
          .drainInto(NiftiWriter.labels(file, warped.grid(), warped.ids()), pair.workers());
    }
    if (outputs.contains(Output.LABEL_TABLE)) {
      table().write(folder.resolve(Output.LABEL_TABLE.fileName()));
    }
  }

  void addTo(PairReport report) {
    LabelVolume moving = pair.originals().movingLabels();
    if (fixed != null && moving != null && overlap != null) {
      try (LabelVolume aligned = resampled(moving, pair.displacementOf(pair.warp().affine()))) {
        report.addOverlap(new Overlap(fixed, aligned, pair.workers()), overlap);
      }
    }
  }

  private LabelTable table() {
    LabelTable table = new LabelTable(pair.workers());
    LabelVolume moving = pair.originals().movingLabels();
    if (fixed != null) {
      table.addVolumes("fixed", fixed);
    }
    if (moving != null && warped != null) {
      table.addVolumes("moving", moving);
      table.addVolumes("warped", warped);
    }
    LabelVolume regions = fixed != null ? fixed : warped;
    if (regions != null) {
      table.addMeanJacobian(regions, MapGradient.determinant(pair.warp().displacement()));
    }
    if (fixed != null && warped != null && overlap != null) {
      table.addAgreement(fixed, warped, overlap);
    }
    return table;
  }

  private LabelVolume resampled(LabelVolume labels, LazyVolume displacement) {
    return Resampling.labels(labels, displacement, pair.scratch(), pair.workers());
  }

  @Override
  public void close() {
    Stream.of(fixed, warped).filter(Objects::nonNull).forEach(LabelVolume::close);
  }
}
