package org.warpline.internal.core.metrics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.option.Model;

/**
 * What stage 1 reports, in preprocess.json.
 *
 * @param nmiBeforeAlignment null, as is the next, if there was no alignment
 * @param evidence null in a folder from before it was gathered
 * @param affineRas from the fixed world to the moving world, in millimetres
 */
public record PreprocessSummary(
    JsonObject settings,
    SolverBox box,
    Image fixed,
    Image moving,
    @Nullable Double nmiBeforeAlignment,
    @Nullable Double nmiAfterAlignment,
    @Nullable PairEvidence evidence,
    Affine affineRas) {
  /** A folder that names none is from when all were deformable. */
  public Model model() {
    return settings.has("model") ? settings.get(Model.class, "model") : Model.DEFORMABLE;
  }

  /** The solver's grid, and the voxels at either end of each axis that hold no fixed anatomy. */
  public record SolverBox(Shape shape, List<Double> spacingMm, List<Integer> padding) {}

  /** The fixed or the moving image. It is cut off if its anatomy reaches a face of its grid. */
  public record Image(
      List<Normalisation> channels,
      boolean masked,
      boolean cutOff,
      @Nullable Air noisyAir,
      String fingerprint) {}

  /** What was done with air that is as bright as tissue. */
  public enum Air {
    REMOVED,
    KEPT
  }

  /** The values of a channel that became 0 and 1. */
  public record Normalisation(double valueAtZero, double valueAtOne) {}
}
