package org.warpline.internal.app.awkward;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.warpline.api.Point;
import org.warpline.api.Registration;
import org.warpline.api.Result;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.morphology.BinaryImage;
import org.warpline.internal.imaging.resample.Gaussian;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.phantom.Phantom;

/** Ordinary pairs that are hard to compare, each made from one generated head by a known map. */
enum AwkwardPair {
  NOISY_AIR,
  SKULL_IN_MOVING,
  SKULL_IN_FIXED,
  OTHER_CONTRAST,
  HEMISPHERE,
  PET,
  SLAB,
  CT_WITH_TABLE;

  private static final int SIZE = 64;
  private static final double SPACING_MM = 3;
  private static final Grid GRID = Phantom.reference(SIZE).grid();
  private static final float[] BRAIN = brain();
  private static final float[] MM_FROM_BRAIN = millimetresFromBrain();

  /** From moving to fixed points. */
  private static final Affine MOTION =
      Affine.translation(4, -3, 2.5).after(Rotations.about(0.08, -0.05, 0.09));

  /** A value from a voxel's index and its position. */
  private interface Tissue {
    double at(int index, double[] point);
  }

  /** Writes both images, and starts a quick registration of them. */
  Registration registration(Path folder) {
    return Registration.of(
            write(folder.resolve("fixed.nii"), fixed()),
            write(folder.resolve("moving.nii"), moving()))
        .preset(org.warpline.api.Preset.FAST)
        .threads(2)
        .option("--write", "warp,overlap");
  }

  /** The mean distance between where a result takes the shared brain and where it belongs. */
  double errorMm(Result result) {
    Grid grid = movingGrid();
    Sampler outside = new Sampler(Volume.wrapping(GRID, MM_FROM_BRAIN), 0, Interpolation.LINEAR, 1);
    List<Point> moving = new ArrayList<>();
    List<double[]> truths = new ArrayList<>();
    for (int i = 0; i < grid.shape().voxels(); i += 23) {
      double[] point = position(grid, i);
      double[] truth = toFixed(point);
      if (sample(outside, truth) == 0 && (this != HEMISPHERE || truth[0] > 0)) {
        moving.add(new Point(point[0], point[1], point[2]));
        truths.add(truth);
      }
    }
    List<Point> found = result.mapping().applyToPoints(moving);
    return IntStream.range(0, found.size())
        .mapToDouble(
            i ->
                Math.hypot(
                    found.get(i).x() - truths.get(i)[0],
                    Math.hypot(
                        found.get(i).y() - truths.get(i)[1], found.get(i).z() - truths.get(i)[2])))
        .average()
        .orElseThrow();
  }

  boolean isRigid() {
    return List.of(HEMISPHERE, PET, SLAB, CT_WITH_TABLE).contains(this);
  }

  private double[] toFixed(double[] point) {
    double[] moved = MOTION.apply(point[0], point[1], point[2]);
    for (int axis = 0; axis < 3 && !isRigid(); axis++) {
      moved[axis] += 2.5 * Math.sin(point[(axis + 1) % 3] / 22 + axis);
    }
    return moved;
  }

  private Volume fixed() {
    return render(
        GRID,
        switch (this) {
          case SKULL_IN_MOVING, OTHER_CONTRAST, HEMISPHERE -> (i, _) -> BRAIN[i];
          case CT_WITH_TABLE -> (i, point) -> inScanner(ct(head(i, point)), point);
          default -> AwkwardPair::head;
        });
  }

  private Volume moving() {
    Volume source =
        render(
            GRID,
            switch (this) {
              case NOISY_AIR, SKULL_IN_MOVING -> AwkwardPair::head;
              case SKULL_IN_FIXED -> (i, _) -> BRAIN[i];
              case HEMISPHERE -> (i, point) -> point[0] > 0 ? BRAIN[i] : 0;
              case OTHER_CONTRAST, SLAB -> (i, _) -> t2(i);
              case PET -> AwkwardPair::uptake;
              case CT_WITH_TABLE -> (i, point) -> ct(head(i, point));
            });
    if (this == PET) {
      source =
          Volume.wrapping(
              GRID, new Gaussian(1).blur(Objects.requireNonNull(source.array(0)), GRID.shape()));
    }
    Sampler sampler =
        new Sampler(source, 0, Interpolation.LINEAR, this == CT_WITH_TABLE ? -1000 : 0);
    Random random = new Random(1);
    return render(
        movingGrid(),
        (_, point) -> {
          double value = sample(sampler, toFixed(point));
          return switch (this) {
            case NOISY_AIR -> value < 40 ? 1600 * random.nextDouble() : value;
            case OTHER_CONTRAST, SLAB, PET ->
                Math.hypot(value + 20 * random.nextGaussian(), 20 * random.nextGaussian());
            case CT_WITH_TABLE -> inScanner(value, point);
            default -> value;
          };
        });
  }

  private Grid movingGrid() {
    if (this != SLAB) {
      return GRID;
    }
    Affine centred =
        Affine.scaling(SPACING_MM, SPACING_MM, SPACING_MM)
            .after(Affine.translation(-29.5, -31.5, -5));
    return new Grid(new Shape(60, 64, 15), Rotations.about(0.35, 0, 0).after(centred));
  }

  /** The brain in a dark skull under a bright scalp, on a neck. */
  private static double head(int i, double[] point) {
    float gap = MM_FROM_BRAIN[i];
    boolean neck = point[2] < -20 && Math.hypot(point[0], point[1] - 5) < 52;
    if (gap < 6.5) {
      return Math.max(BRAIN[i], 90);
    }
    return gap < 14 ? 1300 : neck ? 600 + 250 * Math.sin(point[0] / 7) * Math.sin(point[1] / 9) : 0;
  }

  /** Fluid is bright and white matter dark. */
  private static double t2(int i) {
    return BRAIN[i] < 160 ? 12 * BRAIN[i] : 2100 - 1.35 * BRAIN[i];
  }

  /** Grey matter takes up most, and the scalp a little. */
  private static double uptake(int i, double[] point) {
    double grey = 1 - Math.abs(BRAIN[i] - 600) / 400;
    return MM_FROM_BRAIN[i] > 0
        ? (head(i, point) > 100 ? 100 : 0)
        : Math.max(1000 * grey, BRAIN[i] / 4);
  }

  private static double ct(double t1) {
    return t1 == 0 ? -1000 : t1 == 90 ? 900 : t1 > 1000 ? -60 : t1 / 30;
  }

  /** The table and the padding outside the scanner's circle stay where they are. */
  private static double inScanner(double hounsfield, double[] point) {
    if (Math.hypot(point[0], point[1]) > 112) {
      return -3024;
    }
    return hounsfield < -900 && point[1] < -88 ? 300 : hounsfield;
  }

  private static float[] brain() {
    try (Workers workers = new Workers(2)) {
      return Phantom.reference(SIZE).render(workers).image();
    }
  }

  private static float[] millimetresFromBrain() {
    float[] distances = new BinaryImage(GRID.shape(), i -> BRAIN[i] > 80).distances();
    for (int i = 0; i < distances.length; i++) {
      distances[i] *= (float) SPACING_MM;
    }
    return distances;
  }

  private static Volume render(Grid grid, Tissue tissue) {
    float[] values = new float[(int) grid.shape().voxels()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) tissue.at(i, position(grid, i));
    }
    return Volume.wrapping(grid, values);
  }

  private static double[] position(Grid grid, int index) {
    Shape shape = grid.shape();
    int row = index / shape.nx();
    int z = row / shape.ny();
    return grid.voxelToWorld().apply(index % shape.nx(), row % shape.ny(), z);
  }

  private static float sample(Sampler onGrid, double[] point) {
    double[] voxel = GRID.voxelToWorld().inverse().apply(point[0], point[1], point[2]);
    return onGrid.at(voxel[0], voxel[1], voxel[2]);
  }

  private static Path write(Path file, Volume image) {
    try (VolumeSink sink = NiftiWriter.image(file, image.header())) {
      Slabs.copy(image, sink);
    }
    return file;
  }
}
