package org.warpline.internal.postprocess.measure;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongToDoubleFunction;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.table.Csv;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.LazyVolume;

/** One row per label: its volumes, its mean Jacobian, and its agreement with the fixed labels. */
public final class LabelTable {

  private final Map<String, LongToDoubleFunction> columns = new LinkedHashMap<>();
  private final Set<Long> ids = new TreeSet<>();
  private final Workers workers;

  public LabelTable(Workers workers) {
    this.workers = workers;
    for (String name :
        List.of(
            "fixed_volume_mm3",
            "moving_volume_mm3",
            "warped_volume_mm3",
            "mean_jacobian",
            "dice",
            "jaccard",
            "hausdorff95_mm")) {
      columns.put(name, _ -> Double.NaN);
    }
  }

  /** Measures "fixed", "moving" or "warped" labels, on their own grid. */
  public void addVolumes(String which, LabelVolume labels) {
    double[] voxels = LabelSums.count(labels, workers);
    double voxelMm3 = Math.abs(labels.grid().voxelToWorld().determinant());
    columns.put(which + "_volume_mm3", id -> voxelMm3 * at(voxels, labels, id));
    Arrays.stream(labels.ids()).filter(id -> id != 0).forEach(ids::add);
  }

  /** Averages the determinant over labels on its grid. */
  public void addMeanJacobian(LabelVolume labels, LazyVolume determinant) {
    double[] voxels = LabelSums.count(labels, workers);
    double[] sums = LabelSums.of(labels, determinant::rows, workers);
    columns.put("mean_jacobian", id -> at(sums, labels, id) / at(voxels, labels, id));
  }

  /** Compares two label images on one grid. */
  public void addAgreement(LabelVolume fixed, LabelVolume warped, Overlap overlap) {
    Surfaces[] surfaces = new Surfaces[2];
    workers.forEach(2, (_, side) -> surfaces[side] = new Surfaces(side == 0 ? fixed : warped));
    double[] distances = new double[fixed.count()];
    workers.forEach(
        distances.length,
        (_, index) ->
            distances[index] = Surfaces.hausdorff95Mm(surfaces[0], surfaces[1], fixed.id(index)));
    columns.put("dice", overlap::dice);
    columns.put("jaccard", overlap::jaccard);
    columns.put(
        "hausdorff95_mm", id -> fixed.indexOf(id) < 0 ? Double.NaN : distances[fixed.indexOf(id)]);
  }

  /** The entry for an id in a list by the labels' index; 0 if they lack the id. */
  static double at(double[] byIndex, LabelVolume labels, long id) {
    int index = labels.indexOf(id);
    return index < 0 ? 0 : byIndex[index];
  }

  /** What was not measured is an empty cell. Any names are the last column. */
  public void write(Path file, LabelNames names) {
    List<String> header = new ArrayList<>(List.of("label"));
    header.addAll(columns.keySet());
    if (!names.isEmpty()) {
      header.add("name");
    }
    try (Csv csv = new Csv(file, header)) {
      for (long id : ids) {
        List<Object> row = new ArrayList<>(List.of(id));
        columns.values().forEach(column -> row.add(column.applyAsDouble(id)));
        if (!names.isEmpty()) {
          row.add(names.name(id));
        }
        csv.add(row);
      }
    }
  }
}
