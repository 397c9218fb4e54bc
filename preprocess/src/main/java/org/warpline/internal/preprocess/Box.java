package org.warpline.internal.preprocess;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.resample.Factor;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.imaging.resample.Tiles;

/**
 * The solver's periodic grid.
 *
 * @param padding for each axis, the voxels at either end that hold no fixed anatomy
 * @param periodicMap whether the map continues periodically outside the box, rather than as zero
 */
record Box(Grid grid, List<Integer> padding, boolean periodicMap) {
  private static final double NARROWEST_FADE_VOXELS = 3;

  /** The box on which a volume with {@link #header} lies. */
  static Box of(VolumeHeader header) {
    Map<String, String> attributes = header.attributes();
    String[] padding = attributes.getOrDefault(Handover.PADDING, "0,0,0").split(",", -1);
    return new Box(
        header.grid(),
        List.of(padding).stream().map(Integer::valueOf).toList(),
        Handover.BOUNDARY_PERIODIC.equals(attributes.get(Handover.BOUNDARY)));
  }

  /** The same box in another world. */
  Box mapped(Affine rigid) {
    return new Box(new Grid(grid.shape(), rigid.after(grid.voxelToWorld())), padding, periodicMap);
  }

  VolumeHeader header(int components, String field) {
    return new VolumeHeader(grid, components, field, "", Map.of())
        .with(Handover.PADDING, padding.get(0) + "," + padding.get(1) + "," + padding.get(2))
        .with(Handover.BOUNDARY, periodicMap ? Handover.BOUNDARY_PERIODIC : Handover.BOUNDARY_ZERO);
  }

  /** Writes the product of some factors as one component. */
  void fill(List<Factor> factors, VolumeSink sink, int component, Workers workers) {
    Tiles.fill(
        grid.shape(), factors, (rows, values) -> sink.write(component, rows, values), workers);
  }

  /** Stores weights, unless there are no factors. They fade like the images. */
  void storeWeights(List<Factor> factors, VolumeStore store, String name, Workers workers) {
    if (!factors.isEmpty()) {
      // A mask, a lesion, noise or a part each add a factor that is no fade.
      boolean cutsOnly = factors.stream().allMatch(Fade.class::isInstance);
      store.create(
          name, cutsOnly ? header(1, "mask").with(Handover.CUTS_ONLY, "true") : header(1, "mask"));
      try (VolumeSink sink = store.sink(name)) {
        fill(Stream.concat(Stream.of(fade()), factors.stream()).toList(), sink, 0, workers);
      }
    }
  }

  /** Only the outer part of the padding fades: moving anatomy may reach into the rest. */
  Fade fade() {
    double[] widthVoxels = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double half = Math.min(padding.get(axis) / 2.0, 0.03 * grid.shape().along(axis));
      widthVoxels[axis] = Math.max(NARROWEST_FADE_VOXELS, half);
    }
    return Fade.within(grid.shape(), widthVoxels);
  }

  PreprocessSummary.SolverBox describe() {
    List<Double> spacingMm = List.of(grid.spacingMm(0), grid.spacingMm(1), grid.spacingMm(2));
    return new PreprocessSummary.SolverBox(grid.shape(), spacingMm, padding);
  }
}
