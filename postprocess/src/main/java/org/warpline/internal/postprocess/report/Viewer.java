package org.warpline.internal.postprocess.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.report.GreyImage;
import org.warpline.internal.report.PackedVolume;
import org.warpline.internal.report.ViewerGrid;
import org.warpline.internal.transform.Jacobian;
import org.warpline.internal.transform.Warp;
import org.warpline.internal.transform.resample.Resampling;

/**
 * The volumes that a reader scrolls through, for viewer.mustache.
 *
 * @param layout a {@link Layout} as JSON
 */
record Viewer(ViewerGrid grid, List<PackedVolume> volumes, String layout) {
  private static final int WHITE = 63;

  /** Two digits of seven bits, less the background. Beyond that, labels share codes. */
  private static final int LABEL_CODES = PackedVolume.CODES * PackedVolume.CODES - 1;

  /**
   * What the script must know of the volumes; volumes.js describes the fields.
   *
   * @param labelIds as text, since JavaScript's numbers cannot hold every id
   * @param labelNames in the same order; empty for a label without one
   */
  record Layout(
      int[] shape,
      int[] storedAxes,
      double[] affine,
      int white,
      double[] contours,
      List<String> labelIds,
      List<String> labelNames) {}

  /** A linear map has no separate affine step, and no Jacobian to show. */
  static Viewer of(
      GreyImage fixed,
      GreyImage moving,
      Warp warp,
      LabelNames names,
      boolean isDeformable,
      double maximumVoxels,
      Workers workers) {
    ViewerGrid grid = ViewerGrid.of(fixed.anatomy(), maximumVoxels);
    Grid stored = grid.stored();
    long[] ids = labelIds(fixed.labels(), moving.labels());
    try (Scratch scratch = new Scratch()) {
      List<Supplier<PackedVolume>> jobs = new ArrayList<>();
      LazyVolume displacement =
          LazyVolume.of(warp.on(stored).displacement().store(scratch, workers));
      addJobs("fixed", fixed, Warp.of(Affine.IDENTITY, stored, scratch).displacement(), ids, jobs);
      addJobs("warped", moving, displacement, ids, jobs);
      if (isDeformable) {
        addJobs(
            "affine", moving, Warp.of(warp.affine(), stored, scratch).displacement(), ids, jobs);
        double scale = warp.affine().determinant();
        LazyVolume jacobian = Jacobian.determinant(displacement);
        jobs.add(() -> PackedVolume.of("jacobian", jacobian, det -> factorCode(det / scale)));
      }
      PackedVolume[] packed = new PackedVolume[jobs.size()];
      workers.forEach(packed.length, (_, i) -> packed[i] = jobs.get(i).get());
      return new Viewer(grid, List.of(packed), Json.text(layout(grid, fixed, ids, names)));
    }
  }

  /** What the volumes add to the page. */
  long bytes() {
    return volumes.stream().mapToLong(volume -> volume.data().characters()).sum();
  }

  /** The ids of both images in order, without the background. */
  private static long[] labelIds(@Nullable LabelVolume fixed, @Nullable LabelVolume moving) {
    return Stream.of(fixed, moving)
        .flatMapToLong(labels -> Arrays.stream(labels == null ? new long[0] : labels.ids()))
        .filter(id -> id != 0)
        .sorted()
        .distinct()
        .toArray();
  }

  private static void addJobs(
      String name,
      GreyImage scan,
      LazyVolume shift,
      long[] ids,
      List<Supplier<PackedVolume>> jobs) {
    Foreground anatomy = scan.anatomy();
    double black = anatomy.black();
    double gain = WHITE / (anatomy.white() - black);
    LazyVolume image =
        Resampling.image(anatomy.image(), shift, Interpolation.LINEAR, anatomy.background());
    DoubleToIntFunction grey = value -> Math.clamp((int) ((value - black) * gain + 0.5), 0, WHITE);
    jobs.add(() -> PackedVolume.of(name, image, grey));
    LabelVolume labels = scan.labels();
    if (labels != null) {
      int[] codes = new int[labels.count()];
      Arrays.setAll(
          codes, i -> i == 0 ? 0 : 1 + Arrays.binarySearch(ids, labels.id(i)) % LABEL_CODES);
      LazyVolume indices = Resampling.image(labels.indices(), shift, Interpolation.NEAREST, 0);
      int base = PackedVolume.CODES;
      jobs.add(() -> PackedVolume.of(name + "-labels", indices, i -> codes[(int) i] % base));
      if (ids.length >= base) {
        jobs.add(() -> PackedVolume.of(name + "-labels-high", indices, i -> codes[(int) i] / base));
      }
    }
  }

  /** A factor from 1/16 to 16 as a float of three bits of exponent and four of mantissa. */
  private static int factorCode(double factor) {
    int aboveOne =
        Float.floatToRawIntBits((float) Math.max(0, factor)) - Float.floatToRawIntBits(1);
    return Math.clamp(64 + (aboveOne + (1 << 18) >> 19), 0, PackedVolume.CODES - 1);
  }

  private static Layout layout(ViewerGrid grid, GreyImage fixed, long[] ids, LabelNames names) {
    long[] listed = ids.length > LABEL_CODES ? new long[0] : ids;
    Foreground anatomy = fixed.anatomy();
    double gain = WHITE / (anatomy.white() - anatomy.black());
    int[] shape = new int[3];
    Arrays.setAll(shape, grid.shown().shape()::along);
    return new Layout(
        shape,
        grid.storedAxes(),
        grid.shown().voxelToWorld().toArray(),
        WHITE,
        Arrays.stream(anatomy.contourLevels()).map(at -> gain * (at - anatomy.black())).toArray(),
        Arrays.stream(listed).mapToObj(Long::toString).toList(),
        Arrays.stream(listed).mapToObj(names::name).toList());
  }
}
