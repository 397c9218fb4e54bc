package org.warpline.internal.postprocess;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.metrics.Iteration;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.intensity.Fingerprint;
import org.warpline.internal.postprocess.pair.Solution;

/** A pair whose map is a formula, with the volumes that a solver would hand over for it. */
public final class KnownPair {
  public static final long LARGE_ID = 614_454_277;
  public static final Affine AFFINE =
      Affine.translation(-4, 3, 1)
          .after(Rotations.about(-0.05, 0.1, 0.15))
          .after(new Affine(1.08, 0.03, 0, 0, 0, 0.95, 0, 0, 0, 0, 1.04, 0));

  private static final long[] IDS = {0, 3, 17, LARGE_ID};

  public final Grid fixedGrid;
  public final Grid movingGrid;
  private final Grid box;
  private final Affine worldToBox;
  private final Affine affine;
  private final boolean periodic;
  private final double strengthVoxels;

  /** A function of a point. */
  @FunctionalInterface
  public interface Formula {
    double[] at(double[] point);
  }

  public KnownPair(Geometry geometry) {
    this(geometry, AFFINE, true, 1);
  }

  public KnownPair(Geometry geometry, Affine affine, boolean periodic, double strengthVoxels) {
    this(geometry, 1, affine, periodic, strengthVoxels);
  }

  KnownPair(
      Geometry geometry, double fineness, Affine affine, boolean periodic, double strengthVoxels) {
    this.fixedGrid = geometry.grid(Geometry.SIDE_MM, fineness);
    Geometry other = geometry == Geometry.OBLIQUE ? Geometry.ANISOTROPIC : Geometry.OBLIQUE;
    this.movingGrid = other.grid(66, fineness);
    this.box = geometry.box();
    this.worldToBox = box.voxelToWorld().inverse();
    this.affine = affine;
    this.periodic = periodic;
    this.strengthVoxels = strengthVoxels;
  }

  /** In box voxels: waves, which fade to zero at the faces unless the box is periodic. */
  public double[] u(double[] q) {
    double[] angle = new double[3];
    double size = strengthVoxels;
    for (int axis = 0; axis < 3; axis++) {
      angle[axis] = 2 * Math.PI * q[axis] / box.shape().along(axis);
      if (!periodic) {
        double share = Math.clamp(q[axis] / (box.shape().along(axis) - 1), 0, 1);
        size *= Math.pow(Math.sin(Math.PI * share), 3);
      }
    }
    return new double[] {
      size * Math.sin(angle[0] + angle[1]),
      size * Math.cos(angle[1]) * Math.sin(angle[2]),
      size * 0.8 * Math.sin(angle[2] + 1) * Math.cos(angle[0])
    };
  }

  /** The inverse of q + u(q), as a displacement, by fixed-point iteration. */
  public double[] w(double[] q) {
    double[] w = new double[3];
    for (int iteration = 0; iteration < 14; iteration++) {
      w = Arrays.stream(u(sum(q, w))).map(value -> -value).toArray();
    }
    return w;
  }

  public double[] toMoving(double[] point) {
    double[] q = apply(worldToBox, point);
    return apply(affine, apply(box.voxelToWorld(), sum(q, u(q))));
  }

  public double[] toFixed(double[] point) {
    double[] q = apply(worldToBox, apply(affine.inverse(), point));
    return apply(box.voxelToWorld(), sum(q, w(q)));
  }

  /** The derivative of the map at a fixed point. */
  public Affine gradient(double[] point) {
    double[] rows = new double[12];
    double[] here = toMoving(point);
    for (int axis = 0; axis < 3; axis++) {
      double[] beside = point.clone();
      beside[axis] += 1e-6;
      double[] there = toMoving(beside);
      for (int c = 0; c < 3; c++) {
        rows[4 * c + axis] = (there[c] - here[c]) / 1e-6;
      }
    }
    return new Affine(rows);
  }

  /** A bright ball with a marker on its right, as a function of the fixed point. */
  public static double brightness(double[] p) {
    double radius = distance(p, new double[] {11, -23, 7});
    double marker = Math.exp(-Math.pow(distance(p, new double[] {21, -23, 7}) / 4, 2));
    double texture = 60 + 20 * Math.sin(p[0] / 3) * Math.cos(p[1] / 4 + p[2] / 5) + 120 * marker;
    return texture * Math.clamp((19 - radius) / 4, 0, 1);
  }

  private static int labelIndex(double[] p) {
    return distance(p, new double[] {11, -23, 7}) > 16 ? 0 : p[0] > 15 ? 3 : p[2] > 6 ? 2 : 1;
  }

  public Solution solution(VolumeStore store) {
    return solution(store, this::u, this::w);
  }

  /** With other maps in box voxels than those of the formula. */
  public Solution solution(VolumeStore store, Formula map, Formula inverse) {
    VolumeHeader header =
        new VolumeHeader(box, 3, "map", "voxel", Map.of())
            .with(
                Handover.BOUNDARY, periodic ? Handover.BOUNDARY_PERIODIC : Handover.BOUNDARY_ZERO);
    Map.of(Handover.MAP, map, Handover.INVERSE_MAP, inverse, Handover.VELOCITY, inverse)
        .forEach(
            (name, formula) -> {
              store.create(name, header);
              fill(store.sink(name), new Grid(box.shape(), Affine.IDENTITY), formula);
            });
    List<Iteration> history = new ArrayList<>();
    for (int step = 0; step < 7; step++) {
      String grid = step < 4 ? "12x12x14" : "24x25x27";
      history.add(
          new Iteration(
              step / 4, grid, 0.01, step % 4, 0, 1, 1.0 / (1 + step), Math.pow(0.2, step % 4)));
    }
    SolverSummary solver =
        new SolverSummary(
            true,
            "gradient_tolerance",
            5,
            0,
            0.1,
            "ssd",
            0.01,
            1,
            1,
            0,
            0,
            null,
            "24x25x27",
            1,
            null,
            null,
            1,
            "",
            false,
            0,
            Map.of(),
            Map.of(),
            Map.of(),
            history);
    return new Solution(store, store, affine, preprocessed("", ""), solver);
  }

  private PreprocessSummary preprocessed(String fixedFingerprint, String movingFingerprint) {
    return new PreprocessSummary(
        JsonObject.EMPTY,
        new PreprocessSummary.SolverBox(box.shape(), List.of(), List.of()),
        new PreprocessSummary.Image(List.of(), false, false, null, fixedFingerprint),
        new PreprocessSummary.Image(List.of(), false, false, null, movingFingerprint),
        null,
        null,
        null,
        affine);
  }

  private static String fingerprint(Path file) {
    try (Scratch scratch = new Scratch()) {
      return Fingerprint.of(ImageFiles.loadScalar(file, scratch, Progress.SILENT));
    }
  }

  /**
   * Writes fixed.nii, moving.nii, their labels, and the folders prepared and solved.
   *
   * @param background of the images, such as -1000 for CT
   */
  public Path write(Path folder, double background) throws IOException {
    Files.createDirectories(folder.resolve("prepared"));
    for (String side : List.of("fixed", "moving")) {
      Grid grid = side.equals("fixed") ? fixedGrid : movingGrid;
      Formula toFixed = side.equals("fixed") ? p -> p : this::toFixed;
      VolumeSink labels = NiftiWriter.labels(folder.resolve(side + "_labels.nii"), grid, IDS);
      VolumeSink image =
          NiftiWriter.image(folder.resolve(side + ".nii"), VolumeHeader.image(grid, 1));
      try (Scratch scratch = new Scratch(folder)) {
        Volume both = scratch.volume(VolumeHeader.image(grid, 2));
        fill(
            both.view(),
            grid,
            p -> {
              double[] own = toFixed.at(p);
              return new double[] {background + brightness(own), labelIndex(own)};
            });
        for (int component = 0; component < 2; component++) {
          try (VolumeSink sink = component == 0 ? image : labels) {
            sink.write(0, Region.whole(grid.shape()), values(both, component));
          }
        }
      }
    }
    ItkAffine.write(folder.resolve("prepared/affine.txt"), affine);
    writeRecords(
        solution(new ArrowStore(folder.resolve("solved"))),
        folder.resolve("prepared"),
        folder.resolve("solved"),
        folder.resolve("fixed.nii"),
        folder.resolve("moving.nii"));
    return folder;
  }

  /** The JSON of the first two stages, as if they had seen these images. */
  public void writeRecords(Solution solution, Path prepared, Path solved, Path fixed, Path moving) {
    Json.write(
        prepared.resolve("preprocess.json"), preprocessed(fingerprint(fixed), fingerprint(moving)));
    Provenance.of(JsonObject.EMPTY, Map.of())
        .timed(1, Map.of())
        .write(solved.resolve("metrics.json"), Objects.requireNonNull(solution.solver()));
  }

  /** Fills a sink with a formula of the voxels' positions, and closes it. */
  public static void fill(VolumeSink sink, Grid grid, Formula formula) {
    Shape shape = grid.shape();
    try (sink) {
      for (int z = 0; z < shape.nz(); z++) {
        double[][] found = new double[shape.nx() * shape.ny()][];
        for (int i = 0; i < found.length; i++) {
          int y = i / shape.nx();
          found[i] = formula.at(grid.voxelToWorld().apply(i % shape.nx(), y, z));
        }
        for (int c = 0; c < found[0].length; c++) {
          float[] plane = new float[found.length];
          for (int i = 0; i < plane.length; i++) {
            plane[i] = (float) found[i][c];
          }
          sink.write(c, Region.slab(shape, z, 1), plane);
        }
      }
    }
  }

  public static float[] values(VolumeSource source, int component) {
    Region whole = Region.whole(source.grid().shape());
    float[] values = new float[whole.voxels()];
    source.read(component, whole, values);
    return values;
  }

  /** The position of the voxel with this number. */
  public static double[] position(Grid grid, int voxel) {
    int row = voxel / grid.shape().nx();
    int z = row / grid.shape().ny();
    return grid.voxelToWorld().apply(voxel % grid.shape().nx(), row % grid.shape().ny(), z);
  }

  public static double distance(double[] a, double[] b) {
    return Math.hypot(Math.hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
  }

  public static double[] sum(double[] a, double[] b) {
    return new double[] {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
  }

  public static double[] apply(Affine map, double[] point) {
    return map.apply(point[0], point[1], point[2]);
  }
}
