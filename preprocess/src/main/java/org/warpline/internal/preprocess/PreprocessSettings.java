package org.warpline.internal.preprocess;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.option.Model;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.formats.registration.TransformFiles;
import org.warpline.internal.formats.registration.TransformName;

/**
 * The choices of stage 1.
 *
 * @param values of the options, as they were given
 * @param initialAffine a map from the fixed world to the moving world that does not mirror
 */
public record PreprocessSettings(OptionValues values, @Nullable Affine initialAffine) {
  private static final double PAPER_SMOOTHING_VOXELS = 1;

  /** The blur of averaging over one voxel, 12^-1/2. More costs overlap on real brains. */
  private static final double SMOOTHING_VOXELS = 0.3;

  /**
   * Interpolation damps voxel noise, and so rewards any shift. Small change needs that noise gone.
   */
  private static final double SAME_SUBJECT_SMOOTHING_VOXELS = 0.6;

  /** Checks the options and reads the initial affine. */
  public static PreprocessSettings of(OptionValues given) {

    if (given.has(PreprocessOptions.GRID_SPACING) && given.has(PreprocessOptions.GRID_POINTS)) {
      throw Failure.badCall("give either --grid-spacing or --grid-points, not both");
    }
    Model model = given.get(PreprocessOptions.MODEL);
    boolean scales = model == Model.SIMILARITY || model == Model.AFFINE;
    if (given.get(SharedOptions.SAME_SUBJECT) && scales) {
      throw Failure.badCall(
          "--same-subject needs --model rigid or deformable: one body keeps its size");
    }
    if (!given.has(PreprocessOptions.INITIAL_AFFINE)) {
      if (given.get(SharedOptions.INCOMPRESSIBLE) && scales) {
        throw Failure.badCall(
            "--incompressible needs --model rigid or deformable: the others change volume");
      }
      return new PreprocessSettings(given, null);
    }
    TransformName name =
        TransformName.of(given.get(PreprocessOptions.INITIAL_AFFINE))
            .between(first(given, PairFiles.FIXED), first(given, PairFiles.MOVING));
    return new PreprocessSettings(
        given.with(PreprocessOptions.INITIAL_AFFINE, name.file()),
        read(name, new ImageReading(given)));
  }

  <T> PreprocessSettings with(Option<T> option, T value) {
    return new PreprocessSettings(values.with(option, value), initialAffine);
  }

  PreprocessSettings withInitialAffine(Affine start) {
    return new PreprocessSettings(values, start);
  }

  public Resolution resolution() {
    long points =
        values
            .find(PreprocessOptions.GRID_POINTS)
            .orElse(values.get(SharedOptions.PRESET).gridPoints());
    return values.find(PreprocessOptions.GRID_SPACING).orElse(new Resolution.Points(points));
  }

  /** The sigma of all blur that the stage adds, in voxels of the box. */
  public double smoothingVoxels() {
    return values
        .find(PreprocessOptions.SMOOTHING_VOXELS)
        .orElse(
            isPaper()
                ? PAPER_SMOOTHING_VOXELS
                : sameSubject() ? SAME_SUBJECT_SMOOTHING_VOXELS : SMOOTHING_VOXELS);
  }

  /** Whether the box holds all of the fixed image, and the map is periodic. */
  public boolean wholeFieldOfView() {
    return isPaper() || values.get(SharedOptions.INCOMPRESSIBLE);
  }

  /** Whether to search for the affine map; if not, it is the initial one or the identity. */
  public boolean align() {
    return !values.get(PreprocessOptions.NO_AFFINE);
  }

  /** Whether to compare only what both images show. */
  boolean autoMask() {
    return !isPaper() && !values.get(PreprocessOptions.NO_AUTO_MASK);
  }

  /** Whether both images show one body, and are treated alike. */
  public boolean sameSubject() {
    return values.get(SharedOptions.SAME_SUBJECT);
  }

  /** Whether the solver follows. */
  public boolean deformable() {
    return values.get(PreprocessOptions.MODEL) == Model.DEFORMABLE;
  }

  /** What the alignment searches: the model itself, or the linear part of a deformable one. */
  public Model alignment() {
    if (values.get(SharedOptions.INCOMPRESSIBLE) || sameSubject()) {
      return Model.RIGID;
    }
    return deformable() ? Model.AFFINE : values.get(PreprocessOptions.MODEL);
  }

  /** All settings, for JSON. */
  public JsonObject describe() {
    JsonObject all =
        describeBox()
            .with(values.describe(PreprocessOptions.GROUP, ImageReading.GROUP))
            .with("alignment", !align() ? "none" : alignment());
    return initialAffine == null ? all : all.with("initial_affine_ras", initialAffine);
  }

  /** The settings on which the prepared fixed image depends. */
  JsonObject describeBox() {
    JsonObject grid =
        switch (resolution()) {
          case Resolution.Spacing spacing ->
              JsonObject.EMPTY.with("grid_spacing", spacing.millimetres());
          case Resolution.Points points when points.equals(Resolution.NATIVE) ->
              JsonObject.EMPTY.with("grid_spacing", "native");
          case Resolution.Points points -> JsonObject.EMPTY.with("grid_points", points.count());
        };
    return grid.with("smoothing", smoothingVoxels())
        .with("whole_field_of_view", wholeFieldOfView());
  }

  private boolean isPaper() {
    return values.get(SharedOptions.PRESET) == Preset.PAPER;
  }

  private static @Nullable Path first(OptionValues given, PairFiles.Roles side) {
    return given.find(side.channels()).flatMap(files -> files.stream().findFirst()).orElse(null);
  }

  private static Affine read(TransformName name, ImageReading images) {
    Affine affine = TransformFiles.affine(name, images);
    if (!(affine.determinant() > 0)) {
      throw Failure.badFile(
          name.file(),
          "the affine mirrors space, so every map through it would be folded."
              + " Mend the orientation in the image's header instead.");
    }
    return affine;
  }
}
