package org.warpline.internal.preprocess;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Preset;

/**
 * The choices of stage 1.
 *
 * @param smoothingVoxels the sigma of all blur that the stage adds, in voxels of the box
 * @param wholeFieldOfView whether the box holds all of the fixed image, and the map is periodic
 * @param align whether to search for the affine map; if not, it is the initial one or the identity
 * @param rigidOnly whether the search only turns and shifts
 */
public record PreprocessSettings(
    Resolution resolution,
    double smoothingVoxels,
    boolean wholeFieldOfView,
    boolean align,
    boolean rigidOnly,
    @Nullable Affine initialAffine) {
  private static final double PAPER_SMOOTHING_VOXELS = 1;

  /** The blur of averaging over one voxel, 12^-1/2. More costs overlap on real brains. */
  private static final double SMOOTHING_VOXELS = 0.3;

  public static PreprocessSettings of(Preset preset, boolean incompressible) {
    boolean paper = preset == Preset.PAPER;
    return new PreprocessSettings(
        new Resolution.Points(preset.gridPoints()),
        paper ? PAPER_SMOOTHING_VOXELS : SMOOTHING_VOXELS,
        paper || incompressible,
        true,
        incompressible,
        null);
  }

  public PreprocessSettings withResolution(Resolution chosen) {
    return new PreprocessSettings(
        chosen, smoothingVoxels, wholeFieldOfView, align, rigidOnly, initialAffine);
  }

  public PreprocessSettings withSmoothing(double sigmaVoxels) {
    return new PreprocessSettings(
        resolution, sigmaVoxels, wholeFieldOfView, align, rigidOnly, initialAffine);
  }

  public PreprocessSettings withAlignment(boolean search) {
    return new PreprocessSettings(
        resolution, smoothingVoxels, wholeFieldOfView, search, rigidOnly, initialAffine);
  }

  /** With a map from the fixed world to the moving world that does not mirror. */
  public PreprocessSettings withInitialAffine(Affine start) {
    return new PreprocessSettings(
        resolution, smoothingVoxels, wholeFieldOfView, align, rigidOnly, start);
  }

  /** All settings, for JSON. */
  public Map<String, Object> describe() {
    Map<String, Object> all = describeBox();
    all.put("alignment", !align ? "none" : rigidOnly ? "rigid" : "affine");
    if (initialAffine != null) {
      all.put("initial_affine_ras", initialAffine.toArray());
    }
    return all;
  }

  /** The settings on which the prepared fixed image depends. */
  Map<String, Object> describeBox() {
    Map<String, Object> box = new LinkedHashMap<>();
    switch (resolution) {
      case Resolution.Spacing spacing -> box.put("grid_spacing", spacing.millimetres());
      case Resolution.Points points when points.equals(Resolution.NATIVE) ->
          box.put("grid_spacing", "native");
      case Resolution.Points points -> box.put("grid_points", points.count());
    }
    box.put("smoothing", smoothingVoxels);
    box.put("whole_field_of_view", wholeFieldOfView);
    return box;
  }
}
