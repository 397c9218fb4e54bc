package org.warpline.internal.postprocess;

import java.util.Map;
import org.warpline.internal.core.Affine;
import org.warpline.internal.postprocess.measure.Strain;
import org.warpline.internal.transform.JacobianStatistics;
import org.warpline.internal.transform.Warp;
import org.warpline.internal.transform.stored.ResultFolder;

/** The part of metrics.json that describes the warps. */
final class PairMetrics {
  private PairMetrics() {}

  static void addForward(Pair pair, Map<String, Object> metrics) {
    Warp warp = pair.warp();
    JacobianStatistics det = pair.registration().forwardJacobian();
    Affine affine = warp.affine();
    metrics.put("det_min", det.min());
    metrics.put("det_max", det.max());
    metrics.put("folds", det.folds());
    metrics.put("repaired_voxels", det.repairedVoxels());
    metrics.put("det_min_anatomy", det.anatomyMin());
    metrics.put("det_max_anatomy", det.anatomyMax());
    metrics.put("log_det_sd", det.logSpread());
    metrics.put("correlation_before", pair.before().correlation());
    metrics.put("correlation_after", pair.after().correlation());
    metrics.put("nmi_before", pair.before().mutualInformation());
    metrics.put("nmi_after", pair.after().mutualInformation());
    metrics.put("residual_gain", pair.after().gain());
    metrics.put("affine_scale", affine.determinant());
    metrics.put("affine_stretches", Strain.stretches(affine));
    metrics.put("warp_step_mm", warp.stepMm());
    metrics.putAll(ResultFolder.describe(affine, warp.grid(), pair.originals().moving().grid()));
  }

  static void addInverse(JacobianStatistics inverse, Map<String, Object> metrics) {
    metrics.put("inverse_det_min", inverse.min());
    metrics.put("inverse_folds", inverse.folds());
    metrics.put("inverse_repaired_voxels", inverse.repairedVoxels());
  }
}
