package org.warpline.internal.postprocess.cohort.template;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Region;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.statistics.Pearson;
import org.warpline.internal.postprocess.cohort.quality.Measure;

/**
 * A scan that was registered to the template.
 *
 * @param prepared the folder that preprocess wrote
 * @param solved the folder that the solver wrote; absent in an affine round
 */
public record Contribution(String name, Path image, Path prepared, Optional<Path> solved) {
  Affine affine() {
    return ItkAffine.read(prepared.resolve("affine.txt"));
  }

  /** The solver's velocity or map. */
  VolumeSource open(String field) {
    return new ArrowStore(solved.orElseThrow()).source(field);
  }

  /** How well the affine map alone fits: enough to tell a scan that does not belong. */
  Map<Measure, Double> measures() {
    return Map.of(Measure.CORRELATION, correlation(), Measure.AFFINE_SCALE, affine().determinant());
  }

  private double correlation() {
    ArrowStore store = new ArrowStore(prepared);
    try (VolumeSource fixed = store.source(Handover.FIXED);
        VolumeSource moving = store.source(Handover.MOVING)) {
      Pearson pearson = new Pearson();
      for (Region slab : Slabs.of(fixed.grid().shape())) {
        float[] f = new float[slab.voxels()];
        float[] m = new float[slab.voxels()];
        fixed.read(0, slab, f);
        moving.read(0, slab, m);
        pearson.add(f, m);
      }
      return pearson.correlation();
    }
  }
}
