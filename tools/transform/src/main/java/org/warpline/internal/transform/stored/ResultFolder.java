package org.warpline.internal.transform.stored;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Shape;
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
  private static final String AFFINE = "affine_ras";
  private static final String FIXED_GRID = "fixed_grid";
  private static final String MOVING_GRID = "moving_grid";
  private static final String SHAPE = "shape";
  private static final String VOXEL_TO_RAS = "voxel_to_ras";

  private final Path folder;
  private final Affine affine;
  private final Grid fixedGrid;
  private final Grid movingGrid;

  private ResultFolder(Path folder, Map<String, Object> metrics) {
    this.folder = folder;
    this.affine = affine(metrics, AFFINE);
    this.fixedGrid = grid(Json.object(metrics, FIXED_GRID));
    this.movingGrid = grid(Json.object(metrics, MOVING_GRID));
  }

  /** The keys of metrics.json that {@link #open} needs. */
  public static Map<String, Object> describe(Affine affine, Grid fixed, Grid moving) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put(AFFINE, affine.toArray());
    keys.put(FIXED_GRID, describe(fixed));
    keys.put(MOVING_GRID, describe(moving));
    return keys;
  }

  private static Map<String, Object> describe(Grid grid) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put(SHAPE, List.of(grid.shape().nx(), grid.shape().ny(), grid.shape().nz()));
    keys.put(VOXEL_TO_RAS, grid.voxelToWorld().toArray());
    return keys;
  }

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
    return new ResultFolder(folder, Json.read(metrics)).transform();
  }

  private StoredTransform transform() {
    return new StoredTransform(
        new Space(fixedGrid, reading -> read(WARP, INVERSE_WARP, affine, reading)),
        new Space(movingGrid, reading -> read(INVERSE_WARP, WARP, affine.inverse(), reading)),
        Stream.of(WARP, INVERSE_WARP, OutputFolder.METRICS).map(folder::resolve).toList());
  }

  private Transform read(String wanted, String opposite, Affine affinePart, Reading reading) {
    boolean isThere = Files.exists(folder.resolve(wanted));
    Path file = folder.resolve(isThere ? wanted : opposite);
    Volume field = ItkWarp.load(file, reading.scratch(), reading.progress());
    return isThere
        ? DisplacementField.ofWarp(field, affinePart)
        : DisplacementField.ofWarp(field, affinePart.inverse()).inverse(reading.misses());
  }

  private Grid grid(Map<String, Object> keys) {
    double[] sizes = numbers(keys, SHAPE, 3);
    Path file = folder.resolve(OutputFolder.METRICS);
    Shape shape = Limits.checkedShape(file, (long) sizes[0], (long) sizes[1], (long) sizes[2], 1);
    return new Grid(shape, affine(keys, VOXEL_TO_RAS));
  }

  private Affine affine(Map<String, Object> keys, String key) {
    Affine map = new Affine(numbers(keys, key, 12));
    if (!Limits.isInvertible(map)) {
      throw damaged(key);
    }
    return map;
  }

  private double[] numbers(Map<String, Object> keys, String key, int count) {
    double[] numbers =
        Json.list(keys, key).stream()
            .mapToDouble(
                value -> value instanceof Number number ? number.doubleValue() : Double.NaN)
            .toArray();
    if (numbers.length != count || !Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw damaged(key);
    }
    return numbers;
  }

  private Failure damaged(String key) {
    return Failure.badFile(
        folder.resolve(OutputFolder.METRICS),
        "has no valid '" + key + "', so it is not as 'warpline register' wrote it");
  }
}
