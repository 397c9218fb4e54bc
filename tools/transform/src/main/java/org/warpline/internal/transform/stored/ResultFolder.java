package org.warpline.internal.transform.stored;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.transform.DisplacementField;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.stored.StoredTransform.Reading;
import org.warpline.internal.transform.stored.StoredTransform.Space;

/** What register wrote, as a transform. Either warp is enough: the other is found from it. */
public final class ResultFolder {
  private static final String WARP = "warp.nii.gz";
  private static final String INVERSE_WARP = "inverse_warp.nii.gz";

  private record Misses(@Nullable Long inverseMisses) {}

  private ResultFolder() {}

  static StoredTransform open(Path folder) {
    Path metrics = folder.resolve(OutputFolder.METRICS);
    if (!Files.exists(metrics)) {
      throw Failure.badFile(
          folder,
          "has no metrics.json, so it is not a finished result of 'warpline register'."
              + " To use a warp or an affine alone, name its file.");
    }
    if (!Files.exists(folder.resolve(WARP)) && !Files.exists(folder.resolve(INVERSE_WARP))) {
      throw Failure.badFile(
          folder,
          "has neither " + WARP + " nor " + INVERSE_WARP + ". Register with 'warp' in --write.");
    }
    Metrics.Geometry geometry = Json.read(metrics, Metrics.Geometry.class);
    for (Grid grid : List.of(geometry.fixedGrid(), geometry.movingGrid())) {
      Limits.checkedShape(metrics, grid.shape().nx(), grid.shape().ny(), grid.shape().nz(), 1);
      requireInvertible(metrics, "voxel_to_ras", grid.voxelToWorld());
    }
    Affine affine = geometry.affineRas();
    requireInvertible(metrics, "affine_ras", affine);
    return new StoredTransform(
        Space.of(
            geometry.fixedGrid(), reading -> read(folder, WARP, INVERSE_WARP, affine, reading)),
        Space.of(
            geometry.movingGrid(),
            reading -> read(folder, INVERSE_WARP, WARP, affine.inverse(), reading)),
        1,
        Stream.of(WARP, INVERSE_WARP, OutputFolder.METRICS).map(folder::resolve).toList());
  }

  private static Transform read(
      Path folder, String wanted, String opposite, Affine affinePart, Reading reading) {
    boolean isThere = Files.exists(folder.resolve(wanted));
    Path file = folder.resolve(isThere ? wanted : opposite);
    if (file.endsWith(INVERSE_WARP)) {
      Long misses = Json.read(folder.resolve(OutputFolder.METRICS), Misses.class).inverseMisses();
      reading.misses().add(misses == null ? 0 : misses);
    }
    Volume field = ItkWarp.load(file, reading.scratch(), reading.progress());
    return isThere
        ? DisplacementField.ofWarp(field, affinePart)
        : DisplacementField.ofWarp(field, affinePart.inverse()).inverse(reading.misses());
  }

  private static void requireInvertible(Path metrics, String key, Affine map) {
    if (!Limits.isInvertible(map)) {
      throw Failure.badFile(
          metrics, "has no valid '" + key + "', so it is not as 'warpline register' wrote it");
    }
  }
}
